//! Finds the view, step and panel that an export asks for.

use super::Format;
use crate::base::{Diagnostic, count};
use crate::report::{Frame, Id, Outcome, Panel, Tab};

/// What to export. Whatever is left out means the whole, the finished result, or the first that fits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub view: Option<String>,
    pub panel: Option<String>,
    pub step: Option<usize>,
}

pub(super) struct SelectedPanel<'a> {
    pub panel: Panel<'a>,
    /// What the step touches, where a step was named.
    pub highlights: Vec<Id>,
}

impl Selection {
    /// The views of a whole-lab export: the one named, the one that a step counts in, or all.
    pub(super) fn tabs<'a>(&self, outcome: &'a Outcome) -> Result<Vec<&'a Tab>, Diagnostic> {
        match (&self.view, self.step) {
            (Some(key), _) => Ok(vec![named_tab(outcome, key)?]),
            (None, Some(_)) => Ok(outcome.open(None).into_iter().collect()),
            (None, None) => Ok(outcome.tabs.iter().collect()),
        }
    }

    pub(super) fn frame<'a>(&self, tab: &'a Tab) -> Result<Frame<'a>, Diagnostic> {
        let steps = tab.view.steps();
        let step = self.step.unwrap_or(steps);
        if step > steps {
            let message = format!("There is no step {step}: the view `{}` has {}.", tab.key, count(steps, "step"));
            return Err(Diagnostic::error(message));
        }
        Ok(tab.view.frame(step))
    }

    /// The panel named, or else the first that fits `format`. The view that opens first is searched first.
    pub(super) fn panel<'a>(&self, outcome: &'a Outcome, format: Format) -> Result<SelectedPanel<'a>, Diagnostic> {
        let mut tabs = self.tabs(outcome)?;
        let first = outcome.open(None).map(|tab| tab.key);
        tabs.sort_by_key(|tab| Some(tab.key) != first);
        let mut misfit = None;
        let mut known = Vec::new();
        for tab in tabs {
            let frame = self.frame(tab)?;
            let keys: Vec<_> = frame.panels().map(|panel| panel.key).collect();
            known.push(format!("`{}` has {}", tab.key, keys.join(", ")));
            for panel in frame.rows.into_iter().flatten() {
                let named = self.panel.as_deref().map(|key| key == panel.key);
                if named != Some(false) && format.fits(&panel.body) {
                    return Ok(SelectedPanel {
                        panel,
                        highlights: if self.step.is_some() { frame.highlights } else { Vec::new() },
                    });
                }
                if named == Some(true) {
                    misfit.get_or_insert_with(|| does_not_fit(&panel, format));
                }
            }
        }
        Err(misfit.unwrap_or_else(|| self.no_panel(outcome, format, &known)))
    }

    fn no_panel(&self, outcome: &Outcome, format: Format, known: &[String]) -> Diagnostic {
        let mut message = match &self.panel {
            Some(key) => format!("There is no panel `{key}`."),
            None => format!("No panel here can be written as {}.", format.name()),
        };
        if !known.is_empty() {
            message += &format!(" The view {}.", known.join("; "));
        }
        if known.len() < outcome.tabs.len() {
            message += &format!(" The views are {}.", view_keys(outcome));
        }
        Diagnostic::error(message)
    }
}

fn named_tab<'a>(outcome: &'a Outcome, key: &str) -> Result<&'a Tab, Diagnostic> {
    let unknown = || Diagnostic::error(format!("There is no view `{key}`. The views are {}.", view_keys(outcome)));
    outcome.tabs.iter().find(|tab| tab.key == key).ok_or_else(unknown)
}

fn view_keys(outcome: &Outcome) -> String {
    outcome.tabs.iter().map(|tab| tab.key).collect::<Vec<_>>().join(", ")
}

fn does_not_fit(panel: &Panel, format: Format) -> Diagnostic {
    let fitting: Vec<_> = Format::ALL.into_iter().filter(|format| format.fits(&panel.body)).map(Format::name).collect();
    let (key, name, fitting) = (panel.key, format.name(), fitting.join(", "));
    Diagnostic::error(format!("The panel `{key}` cannot be written as {name}. Its formats are {fitting}."))
}
