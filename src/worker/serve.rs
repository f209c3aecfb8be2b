//! A worker's message loop. `web/workers.ts` is the other end.

use dragonlab::internal::protocol::Query;
use gloo::events::EventListener;
use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

type Handler<S> = Box<dyn Fn(&mut S, JsValue) -> Result<JsValue, serde_wasm_bindgen::Error>>;

/// The questions that a worker answers, and what it keeps between them.
pub struct Server<S> {
    state: S,
    handlers: Vec<(&'static str, Handler<S>)>,
}

impl<S: 'static> Server<S> {
    pub fn new(state: S) -> Self {
        Self { state, handlers: Vec::new() }
    }

    pub fn on<Q: Query + 'static>(mut self, answer: fn(&mut S, Q) -> Q::Answer) -> Self {
        let handler = move |state: &mut S, body| {
            serde_wasm_bindgen::to_value(&answer(state, serde_wasm_bindgen::from_value(body)?))
        };
        self.handlers.push((Q::KIND, Box::new(handler)));
        self
    }

    /// Takes `[kind, body]`. Posts `["received"]` at once, so that the page can tell a busy worker from a dead one, and
    /// then `["answer", body]` or `["failed", why]`.
    pub fn serve(mut self) {
        console_error_panic_hook::set_once();
        let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
        let target = scope.clone();
        // If a message cannot be posted, the page's wait runs out and it restarts the worker.
        let post = move |word: &str, body: JsValue| drop(scope.post_message(&Array::of2(&word.into(), &body)));
        post("ready", JsValue::UNDEFINED);
        let listener = EventListener::new(&target, "message", move |event| {
            post("received", JsValue::UNDEFINED);
            let message = Array::from(&event.unchecked_ref::<MessageEvent>().data());
            let handler = self.handlers.iter().find(|(kind, _)| message.get(0) == *kind);
            match handler.map(|(_, handler)| handler(&mut self.state, message.get(1))) {
                Some(Ok(answer)) => post("answer", answer),
                Some(Err(error)) => post("failed", error.to_string().into()),
                None => post("failed", "This lab's engine does not know that question.".into()),
            }
        });
        listener.forget();
    }
}
