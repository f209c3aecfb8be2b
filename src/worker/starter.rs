//! The engine that draws a first visit's first diagram while the whole parsing worker is still to be downloaded.
//! `scripts/site/starter.js` cuts it down further.

mod serve;

use dragonlab::internal::{Session, dispatch};

fn main() {
    serve::Server::new(Session::new(dispatch::lr_alone)).on(Session::show).serve();
}
