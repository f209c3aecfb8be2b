//! What must hold for every lab in the list, whatever it teaches.

mod examples;
mod hostile;
mod layers;
mod motion;
mod saved_files;
mod snapshots;
mod stored;
#[path = "../common/tour.rs"]
mod tour;

use dragonlab::internal::{self as engine, Work};

/// Every example of every lab, with its name.
fn every_example() -> impl Iterator<Item = (String, Work)> {
    engine::all().flat_map(|lab| {
        lab.examples.iter().map(move |example| (format!("{}: {}", lab.id, example.title), Work::example(lab, example)))
    })
}
