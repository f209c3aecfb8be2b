//! The worker for the labs from the scanner to the optimiser.

mod labs;
mod serve;

fn main() {
    labs::server(dragonlab::internal::dispatch::codegen).serve();
}
