//! The worker for the labs on regular languages.

mod labs;
mod serve;

fn main() {
    labs::server(dragonlab::internal::dispatch::automata).on(dragonlab::sketch::answer).serve();
}
