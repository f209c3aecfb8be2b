//! Writes an exercise for the page. `style/practice.css` sets it.

use super::exercise::{Exercise, Field, Line, Mark, Score, Section, Slot, Visibility, code};
use super::protocol::{self, ExerciseView, Hints, Marks};
use super::trace::Trial;
use crate::render::drawing;
use crate::render::html;
use crate::render::markup::Markup;
use crate::report::{Body, Status, text};

pub fn paper(exercise: &Exercise, checked: bool) -> ExerciseView {
    let mut task = Markup::default();
    html::text(task.open("p"), &exercise.task);
    if !exercise.description.is_empty() {
        html::text(task.close().open("p").attr("class", "setter"), &html::message(&exercise.description));
    }
    ExerciseView {
        settled: Vec::new(),
        task: task.finish(),
        given: sections(&exercise.given),
        form: form(exercise, checked),
        help: html::text_string(&html::message(exercise.help)),
        can_try: exercise.can_try,
        result: checked.then(|| marks(exercise)),
    }
}

fn shown(exercise: &Exercise) -> impl Iterator<Item = &Line> {
    exercise.lines.iter().filter(|line| line.visibility != Visibility::Hidden)
}

/// A table's row that the student has not begun is left unmarked, since its marks would show where its entries go.
fn is_marked(line: &Line) -> bool {
    let is_begun = line.fields().any(|field| !matches!(field.mark, Mark::Fine | Mark::Missing));
    is_begun || line.visibility == Visibility::Spare || line.fields().count() <= 2
}

fn marks(exercise: &Exercise) -> Marks {
    let Score { score, out_of, solved } = exercise.score();
    let fields = shown(exercise).filter(|line| is_marked(line)).flat_map(Line::fields);
    let faults = fields.filter(|field| field.mark.is_fault() && !field.remark.is_empty());
    let remark = |field: &Field| (field.key.clone(), html::text_string(&text![&field.name, ": ", &field.remark]));
    let (verdict, reading) = (html::text_string(&exercise.verdict()), sections(&exercise.reading));
    Marks { score, out_of, solved, verdict, remarks: faults.map(remark).collect(), reading }
}

/// For the field named, unless it is right already or has no hints; and then for the first that is not right.
pub fn hints(exercise: &Exercise, key: Option<&str>) -> Option<Hints> {
    let fields = || shown(exercise).flat_map(Line::fields).filter(|field| !field.hints.is_empty());
    let named = fields().find(|field| Some(field.key.as_str()) == key && field.mark != Mark::Right);
    let field = named.or_else(|| fields().find(|field| field.mark.is_fault()))?;
    let last = match field.solution.as_str() {
        "" => "It stays empty.".into(),
        solution if exercise.columns.is_empty() => text!["One answer is:\n", code(solution)],
        solution => text!["It is ", code(solution), "."],
    };
    Some(Hints {
        key: field.key.clone(),
        name: html::text_string(&field.name),
        steps: field.hints.iter().chain([&last]).map(html::text_string).collect(),
        solution: field.solution.clone(),
    })
}

pub fn trial(trial: Trial) -> protocol::TestRun {
    let mut out = Markup::default();
    let class = match trial.status {
        Status::Success => "good",
        Status::Failure => "bad",
        Status::Neutral => "",
    };
    html::text(out.open("div").attr("class", "verdict").open("p").class(&[class]), &trial.verdict);
    out.close().close();
    if let Some(moves) = trial.moves {
        framed(&mut out, "The moves", &moves.into());
    }
    protocol::TestRun { html: out.finish(), first_wrong_cell: trial.first_wrong_cell }
}

fn sections(all: &[Section]) -> String {
    let mut out = Markup::default();
    for given in all {
        out.open("details");
        if !given.folded {
            out.attr("open", "");
        }
        out.open("summary").text(given.title).close();
        framed(&mut out, given.title, &given.body);
        out.close();
    }
    out.finish()
}

/// A body that scrolls, and so can take the keyboard.
fn framed(out: &mut Markup, label: &str, body: &Body) {
    out.open("div").attr("class", "frame").attr("tabindex", 0).attr("role", "group").attr("aria-label", label);
    if let Body::Graph(graph) = body {
        let drawn = drawing::graph(out.open("div"), graph);
        // An empty element that is as wide as the drawing gives its parent, and so the drawing, that width.
        out.open("div").attr("style", format_args!("width:{}px", drawn.bounds.width as u32)).close().close();
        drawn.part.into_iter().for_each(|part| _ = out.open("p").attr("class", "aside").text(&part).close());
    } else {
        html::whole(out, body);
    }
    out.close();
}

fn form(exercise: &Exercise, checked: bool) -> String {
    let mut out = Markup::default();
    if exercise.columns.is_empty() {
        for field in exercise.fields() {
            out.open("div").class(&["long-answer", mark_class(field, checked)]);
            input(&mut out, "textarea", field, checked).attr("wrap", "off").attr("rows", field.width).close().close();
        }
        return out.finish();
    }
    out.open("table").attr("class", "answers").open("thead");
    if exercise.columns.iter().any(|column| !column.group.is_empty()) {
        out.open("tr").attr("class", "groups");
        for run in exercise.columns.chunk_by(|a, b| a.group == b.group) {
            out.open(if run[0].group.is_empty() { "td" } else { "th" })
                .attr("colspan", run.len())
                .text(run[0].group)
                .close();
        }
        out.close();
    }
    out.open("tr");
    for column in &exercise.columns {
        html::text(out.open(if column.title.is_empty() { "td" } else { "th" }), &column.title);
        out.close();
    }
    out.close().close().open("tbody");
    shown(exercise).for_each(|line| row(&mut out, exercise, line, checked && is_marked(line)));
    out.finish()
}

fn row(out: &mut Markup, exercise: &Exercise, line: &Line, checked: bool) {
    out.open("tr").class(&[if line.visibility == Visibility::Spare { "spare" } else { "" }]);
    for (index, (slot, column)) in line.slots.iter().zip(&exercise.columns).enumerate() {
        match slot {
            Slot::Fixed(text) => {
                let tag = if index == 0 && !text.is_empty() { "th" } else { "td" };
                html::text(out.open(tag).class(&["fixed", if column.right { "right" } else { "" }]), text);
            }
            Slot::Field(field) => {
                out.open("td").class(&[mark_class(field, checked)]);
                input(out, "input", field, checked).attr("style", format_args!("--width:{}", field.width)).close();
            }
        }
        out.close();
    }
    out.close();
}

fn mark_class(field: &Field, checked: bool) -> &'static str {
    match field.mark {
        _ if !checked => "",
        Mark::Right => "is-right",
        Mark::Fine => "",
        Mark::Missing => "is-missing",
        Mark::Wrong | Mark::Surplus => "is-wrong",
    }
}

fn input<'a>(out: &'a mut Markup, tag: &'static str, field: &Field, checked: bool) -> &'a mut Markup {
    // The style sheet knows an empty field by its placeholder, so each has one.
    let placeholder = if field.default.is_empty() { " " } else { &field.default };
    out.open(tag).attr("data-key", &field.key).attr("aria-label", &field.name).attr("placeholder", placeholder);
    out.attr("spellcheck", false).attr("autocapitalize", "off").attr("autocomplete", "off");
    if checked && field.mark.is_fault() {
        out.attr("aria-invalid", true);
    }
    out
}
