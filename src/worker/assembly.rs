//! The worker for the labs that make 8086 code.

mod labs;
mod serve;

fn main() {
    labs::server(dragonlab::internal::dispatch::assembly).serve();
}
