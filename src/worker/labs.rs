//! The questions that every group of labs answers.

use dragonlab::internal::{Dispatch, Session};

use crate::serve::Server;

pub fn server(dispatch: Dispatch) -> Server<Session> {
    Server::new(Session::new(dispatch))
        .on(Session::show)
        .on(Session::why)
        .on(Session::step_at)
        .on(Session::export)
        .on(Session::report)
}
