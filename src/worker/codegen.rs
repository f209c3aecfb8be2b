//! The worker for the labs on code generation.

mod labs;
mod serve;

fn main() {
    labs::server(dragonlab::internal::dispatch::codegen).serve();
}
