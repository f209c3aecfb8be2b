//! The worker for the labs on grammars and parsers.

mod labs;
mod serve;

fn main() {
    labs::server(dragonlab::internal::dispatch::parsing).serve();
}
