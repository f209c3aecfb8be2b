//! Puts a step on screen: marks its causes, has `web/motion` animate it, and then marks its effects.

use dragonlab::internal::protocol::RenderedFrame;
use leptos::html::Main;
use leptos::prelude::*;
use leptos::task::{spawn_local, tick};
use wasm_bindgen_futures::JsFuture;

use crate::display::Layout;
use crate::state::App;
use crate::{highlight, host};

/// Call before the frame `next` takes the place of the one on screen. Only a move of one step is animated.
pub fn begin(app: App, next: &RenderedFrame, is_same_result: bool) {
    let shown = app.stage.read_untracked();
    if is_same_result && next.step == shown.step {
        return;
    }
    match app.pace.get_value().filter(|_| is_same_result && next.step.abs_diff(shown.step) == 1) {
        Some(pace) => {
            let backwards = next.step < shown.step;
            let motions = if backwards { &shown.motions } else { &next.motions };
            host::begin_step(serde_wasm_bindgen::to_value(motions).unwrap_or_default(), backwards, pace);
        }
        None => host::finish_step(),
    }
}

/// Keeps the marks under `root` current with the step, or with the reason that was asked for.
pub fn keep_marked(app: App, root: NodeRef<Main>, layout: Memo<Layout>) {
    on_cleanup(host::finish_step);
    let latest = StoredValue::new(0_usize);
    Effect::new(move || {
        // Each of these can replace panels, and their marks with them.
        app.summary.track();
        layout.track();
        let stage = app.stage.read();
        let (causes, effects) = app
            .reason
            .get()
            .map_or_else(|| (stage.causes.clone(), stage.highlights.clone()), |reason| (Vec::new(), reason.highlights));
        latest.update_value(|latest| *latest += 1);
        let number = latest.get_value();
        // None once a newer step, or another screen, has taken this one's place.
        let current_root = move || root.try_get_untracked().flatten().filter(|_| latest.get_value() == number);
        let play = move || {
            let Some(root) = current_root() else { return };
            highlight::mark_ids(&root, "lit", &[]);
            highlight::mark_ids(&root, "cause", &causes);
            let arrived = JsFuture::from(host::play_step());
            spawn_local(async move {
                let _ = arrived.await;
                if let Some(root) = current_root() {
                    highlight::mark_ids(&root, "lit", &effects);
                    app.arrived.notify();
                }
            });
        };
        // After the panels' own effects have filled them, and their own frame callbacks have scrolled them.
        spawn_local(async move {
            tick().await;
            request_animation_frame(play);
        });
    });
}
