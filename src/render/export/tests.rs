//! Each format is read back by the program that it is meant for, or by an independent parser.

use std::path::Path;
use std::process::Command;
use std::rc::Rc;

use super::*;
use crate::report::{
    Column, Edge, Frame, Graph, Kind, Node, Panel, Row, Shape, Status, Strip, Style, TestResult, Text, Tree, TreeNode,
    View, text,
};

const AWKWARD: [&str; 24] = [
    "$",
    "#",
    "_",
    "{",
    "}",
    "\\",
    "<",
    "&",
    "\"",
    "ε",
    "%",
    "^~",
    "[x]",
    "*",
    "a|b",
    "\\N",
    "&amp;",
    "--",
    "E'",
    "</text><script>",
    "\\end{document}",
    "中😀é",
    "\u{1b}[2J",
    "=1+1",
];

/// A view of three steps that shows whatever its function makes.
struct FixedView(fn(usize) -> Vec<Panel<'static>>);

impl View for FixedView {
    fn steps(&self) -> usize {
        3
    }

    fn frame(&self, step: usize) -> Frame<'_> {
        Frame::new(text!["Sentence ", step, "."]).row(self.0(step)).highlight([Kind::State.id(step)])
    }
}

fn outcome(panels: fn(usize) -> Vec<Panel<'static>>) -> Outcome {
    Outcome::new(Status::Success, "It works.").tab("main", "Main", &Rc::new(()), move |_| FixedView(panels))
}

fn selection(view: Option<&str>, panel: Option<&str>, step: Option<usize>) -> Selection {
    Selection { view: view.map(String::from), panel: panel.map(String::from), step }
}

fn export(format: Format, outcome: &Outcome, panel: Option<&str>) -> String {
    let request = Request::new("lab", "S -> <b>");
    write(format, "Lab", &request, outcome, &selection(None, panel, None)).unwrap()
}

fn awkward(_step: usize) -> Vec<Panel<'static>> {
    let table = || {
        let rows =
            AWKWARD.map(|symbol| Row::new([symbol.into(), Style::Terminal.of(symbol), Style::Struck.of(symbol)]));
        Table::of([Column::from("$"), Column::from("{").group("A&B"), Column::from("_").group("A&B")], rows.to_vec())
    };
    let node = |index: usize| Node {
        label: AWKWARD[index].into(),
        shape: if index.is_multiple_of(2) { Shape::Circle } else { Shape::Box },
        lines: vec![Style::Nonterminal.of(AWKWARD[index])],
        lower_lines: vec![text!["I", Style::Subscript.of(AWKWARD[index])]],
        style: [Style::Bad, Style::Dim, Style::Tint(3), Style::Shift, Style::Struck][index % 5],
        id: Some(Kind::State.id(index)),
        start: index == 0,
        accepting: index.is_multiple_of(3),
        ..Node::default()
    };
    let edges = |from: usize| vec![Edge { to: from / 2, label: Style::Terminal.of(AWKWARD[from]), ..Edge::default() }];
    let tree_node = |index: usize| TreeNode {
        label: AWKWARD[index].into(),
        note: AWKWARD[index].into(),
        children: (2 * index + 1..(2 * index + 3).min(AWKWARD.len())).collect(),
        ..TreeNode::default()
    };
    let nodes = (0..AWKWARD.len()).map(tree_node).collect();
    vec![
        Panel::new("list", "<List>", table()),
        Panel::new("grid", "Grid", table().grid()),
        Panel::new("listing", "Listing", table().listing()),
        Panel::new("graph", "<Graph>", Graph::new(AWKWARD.len(), node, edges)),
        Panel::new("tree", "Tree", Tree { nodes, roots: vec![0], ..Tree::default() }),
    ]
}

/// Runs `program` on a file, in a folder of its own, and gives what it prints.
fn run(program: &str, arguments: &[&str], folder: &Path) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output().expect(program);
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{program} failed:\n{printed}{}", String::from_utf8_lossy(&output.stderr));
    printed
}

/// Compiles a document, and gives pdfLaTeX's log.
fn compile(document: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.tex"), document).unwrap();
    run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "a.tex"], folder.path());
    let log = String::from_utf8_lossy(&std::fs::read(folder.path().join("a.log")).unwrap()).replace('\n', "");
    assert!(log.contains("Output written") && !log.contains("Missing character"), "{log}");
    log
}

fn svg_texts(svg: &str) -> Vec<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("script")));
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts
        .map(|text| text.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect())
        .collect()
}

fn assert_shows_every_symbol(svg: &str) {
    let texts = svg_texts(svg);
    for symbol in AWKWARD {
        assert!(texts.contains(&symbol.replace('\u{1b}', "␛")), "{symbol} is not among {texts:?}");
    }
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs Graphviz")]
fn graphviz_draws_every_symbol_as_it_was_given() {
    for panel in ["graph", "tree"] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.dot"), export(Format::Dot, &outcome(awkward), Some(panel))).unwrap();
        assert_shows_every_symbol(&run("dot", &["-Tsvg", "a.dot"], folder.path()));
    }
}

#[test]
fn svg_is_well_formed_and_needs_no_other_sheet() {
    for panel in ["graph", "tree"] {
        let svg = export(Format::Svg, &outcome(awkward), Some(panel));
        assert_shows_every_symbol(&svg);
        assert!(!svg.contains("var(") && !svg.contains("inherit") && !svg.contains("light-dark"));
    }
}

#[test]
fn a_named_step_is_lit_in_its_drawing() {
    let svg =
        |step| write(Format::Svg, "Lab", &Request::default(), &outcome(awkward), &selection(None, None, step)).unwrap();
    assert!(svg(Some(2)).contains(" lit\" data-id=\"state-2\""));
    assert!(!svg(None).contains(" lit\""));
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs pdfLaTeX")]
fn latex_tables_compile() {
    for panel in ["list", "grid", "listing"] {
        compile(&export(Format::Latex, &outcome(awkward), Some(panel)));
    }
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs pdfLaTeX")]
fn tikz_pictures_compile_to_one_page() {
    for panel in ["graph", "tree"] {
        assert!(compile(&export(Format::Tikz, &outcome(awkward), Some(panel))).contains("(1 page"));
    }
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs pdfLaTeX")]
fn any_character_compiles_in_any_face() {
    let outcome = outcome(|_| {
        let mut random = fastrand::Rng::with_seed(7);
        let mut all: Vec<char> = ('\0'..'\u{180}').chain(tex::known_characters().chars()).collect();
        all.extend((0..100).map(|_| random.char(..)));
        let faces = [Style::Plain, Style::Terminal, Style::Nonterminal, Style::Strong, Style::Subscript];
        let row = |some: &[char]| Row::new(faces.map(|face| face.of(String::from_iter(some))));
        vec![Panel::new("table", "", Table::of([""; 5], all.chunks(3).map(row).collect()))]
    });
    compile(&export(Format::Latex, &outcome, None));
}

#[test]
#[cfg_attr(not(feature = "peer-tests"), ignore = "needs pdfLaTeX")]
fn wide_tables_keep_to_the_page() {
    let outcome = outcome(|_| {
        let matrix = Table::new((0..60).map(|column| format!("t{column}")), 3, |_| Row::new(["s12"; 60])).grid();
        let trace = Table::new(["Stack", "Input"], 3, |_| Row::new(["0 E 1 ".repeat(40), "id+".repeat(60)]));
        vec![Panel::new("matrix", "", matrix), Panel::new("trace", "", trace)]
    });
    for panel in ["matrix", "trace"] {
        assert!(!compile(&export(Format::Latex, &outcome, Some(panel))).contains("Overfull \\hbox"), "{panel}");
    }
}

#[test]
fn csv_reads_back_and_holds_no_formula() {
    let outcome = outcome(|_| {
        let cells = ["=1+1", "+", "-x", "@A1", " =1", "\t1", "a,\"b\"\nc", "ε", "a=b"];
        vec![Panel::new("table", "", Table::of(["+"], cells.map(|cell| Row::new([cell])).to_vec()))]
    });
    let csv = export(Format::Csv, &outcome, None);
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes());
    let cells: Vec<String> = reader.records().map(|record| record.unwrap()[0].to_owned()).collect();
    assert_eq!(cells, ["'+", "'=1+1", "'+", "'-x", "'@A1", "' =1", "'\t1", "a,\"b\"\nc", "ε", "a=b"]);
}

#[test]
fn markdown_keeps_marks_as_text() {
    let outcome = outcome(|_| {
        let row = Row::new([text!["a|b*", "\n<i>"], text!["I", Style::Subscript.of(0), Style::Struck.of("r2")]]);
        let columns = [Column::from("$").group("ACTION"), Column::from("n").right()];
        vec![Panel::new("table", "", Table::of(columns, vec![row]))]
    });
    let wanted = "| ACTION<br>\\$ | n |\n| --- | --: |\n| a\\|b\\*<br>&lt;i> | I<sub>0</sub><del>r2</del> |\n";
    assert_eq!(export(Format::Markdown, &outcome, None), wanted);
}

fn small(step: usize) -> Vec<Panel<'static>> {
    let rows = vec![Row::new(["中", "1"]), Row::new([text!["s4 ", Style::Struck.of("r2")], "100".into()])];
    let tree_node = |label: &str, children: Vec<usize>, hidden| TreeNode {
        label: label.into(),
        children,
        hidden,
        ..TreeNode::default()
    };
    let nodes = vec![
        tree_node("S", vec![1, 3], step < 3),
        tree_node("A", vec![2], false),
        tree_node("a", vec![], false),
        tree_node("b", vec![], false),
    ];
    let state = move |index| Node {
        label: text!["q", Style::Subscript.of(index)],
        start: index == 0,
        hidden: index > step,
        ..Node::default()
    };
    let edges = |from: usize| vec![Edge { to: 1 - from, label: "a".into(), ..Edge::default() }];
    let tape = Strip {
        label: "Input".into(),
        cells: vec!["id".into(), "$".into()],
        pointer: Some(1),
        pointer_name: "current token",
    };
    vec![
        Panel::new("table", "Table", Table::of([Column::from("Move"), Column::from("N").right()], rows)),
        Panel::new("tree", "Tree", Tree { nodes, roots: vec![0], ..Tree::default() }),
        Panel::new("graph", "Graph", Graph::new(2, state, edges)),
        Panel::new("tape", "", Body::Strips(vec![tape])),
    ]
}

#[test]
fn text_sets_out_the_whole_lab() {
    let mut outcome = outcome(small).tab("again", "Again", &Rc::new(()), |_| FixedView(small));
    outcome.tests = vec![TestResult { accepted: Some(false), remark: "ends early".into() }];
    let request = Request { tests: vec![String::new()], ..Request::default() };
    let wanted = "\
✓ It works.

Test string  Result
───────────  ────────  ──────────
ε            rejected  ends early

══ Main ══  (--view main)
Sentence 3.

Table
  Move         N
  ─────────  ───
  中           1
  s4 ~~r2~~  100

Tree
  S
  ├─ A
  │  └─ a
  └─ b

Graph
  Node        Edges
  ──────────  ──────
  q₀ (start)  a → q₁
  q₁          a → q₀

  Input  id  $
             ^

══ Again ══  (--view again)
Sentence 3.
";
    assert_eq!(write(Format::Text, "Lab", &request, &outcome, &Selection::default()).unwrap(), wanted);
}

#[test]
fn hidden_nodes_are_left_out() {
    let at_start = |format, panel| {
        write(format, "Lab", &Request::default(), &outcome(small), &selection(None, Some(panel), Some(0))).unwrap()
    };
    assert_eq!(at_start(Format::Text, "tree"), "A\n└─ a\nb\n");
    for format in [Format::Text, Format::Dot] {
        assert!(at_start(format, "graph").contains("q₀") && !at_start(format, "graph").contains("q₁"));
    }
}

#[test]
fn text_is_abridged_until_a_panel_is_named() {
    let outcome = outcome(|_| vec![Panel::new("rows", "Rows", Table::new(["n"], 5000, |row| Row::new([row])))]);
    let outcome = outcome.tab("costly", "Costly", &Rc::new(()), |_| -> FixedView { panic!("this view was made") });
    let abridged = export(Format::Text, &outcome, None);
    assert!(abridged.contains("100 of 5,000 rows shown. For all of it, add --view main --panel rows"), "{abridged}");
    assert!(abridged.contains("--view costly") && abridged.lines().count() < 120);
    assert_eq!(export(Format::Text, &outcome, Some("rows")).lines().last(), Some("4999"));
}

#[test]
fn text_holds_no_control_characters() {
    assert!(export(Format::Text, &outcome(awkward), None).chars().all(|c| c == '\n' || !c.is_control()));
}

#[test]
fn the_record_has_the_source_the_steps_and_every_panel() {
    let record = export(Format::Html, &outcome(awkward), None);
    for wanted in ["S -&gt; &lt;b&gt;", "It works.", "<li>Sentence 1.</li><li>Sentence 2.</li>", "&lt;List&gt;"] {
        assert!(record.contains(wanted), "{wanted}");
    }
    assert_eq!((record.matches("<table").count(), record.matches("<svg").count()), (3, 2));
    assert!(!record.contains("<script"));
}

#[test]
fn a_wrong_selection_lists_the_choices() {
    let refusal = |format, view, panel, step| {
        write(format, "Lab", &Request::default(), &outcome(small), &selection(view, panel, step)).unwrap_err().message
    };
    assert_eq!(refusal(Format::Text, Some("x"), None, None), "There is no view `x`. The views are main.");
    assert_eq!(
        refusal(Format::Csv, None, Some("x"), None),
        "There is no panel `x`. The view `main` has table, tree, graph, tape."
    );
    assert_eq!(
        refusal(Format::Csv, None, Some("tree"), None),
        "The panel `tree` cannot be written as csv. Its formats are text, dot, tikz, svg, html."
    );
    assert_eq!(refusal(Format::Svg, None, None, Some(4)), "There is no step 4: the view `main` has 3 steps.");
}

#[test]
fn a_vast_table_is_refused_before_a_row_is_made() {
    let outcome =
        outcome(|_| vec![Panel::new("vast", "", Table::new([""; 1000], 1 << 20, |_| panic!("a row was made")))]);
    for format in [Format::Text, Format::Csv, Format::Markdown, Format::Latex, Format::Html] {
        let refusal = write(format, "", &Request::default(), &outcome, &selection(None, Some("vast"), None));
        assert!(refusal.unwrap_err().message.contains("limit of 10,000,000 table cells"));
    }
}

#[test]
fn a_trees_table_lists_each_node_with_its_children() {
    let panels = small(3);
    let table = as_table(&panels[1].body).unwrap();
    let row = |row| (table.row)(row).cells.iter().map(|cell| Text::to_string(&cell.text)).collect::<Vec<_>>().join("|");
    assert_eq!((0..table.rows).map(row).collect::<Vec<_>>(), ["1|S|A b", "2|A|a", "3|a|", "2|b|"]);
}
