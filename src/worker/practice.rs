//! The worker that sets and marks exercises.

mod serve;

fn main() {
    serve::Server::new(()).on(|(), ask| dragonlab::practice::answer(ask)).serve();
}
