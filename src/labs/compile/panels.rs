//! One panel for each stage. Each is given the source line that the step shows, and keeps its part of it in sight.

use super::OPTIMIZE;
use super::links::{assembly_id, function_id, line_id, optimised_id, output_id};
use super::stages::Stages;
use crate::backend::tac::{FunctionId, Home, Line, Origin, Program, Shape, Variable, VariableId};
use crate::backend::x86::{self, Compiled, Statement};
use crate::base::Offer;
use crate::labs::programs::{Listing, instruction_id};
use crate::labs::x86::{place_text, short_text, variable_id};
use crate::report::{Body, Column, Id, Kind, Panel, Row, Style, Table, Text, Tree, text};

/// Past this depth the outline indents no further.
const MAX_INDENT: usize = 24;

#[derive(Clone, Copy)]
enum Symbol {
    Function(FunctionId),
    Variable(VariableId),
}

impl Symbol {
    fn id(self) -> Id {
        match self {
            Symbol::Function(function) => function_id(function),
            Symbol::Variable(variable) => variable_id(variable),
        }
    }
}

/// Keeps the middle one of `rows` in sight, and so as many of the others as fit.
fn focused(table: Table<'_>, rows: impl IntoIterator<Item = usize>) -> Table<'_> {
    let rows: Vec<_> = rows.into_iter().collect();
    Table { focus: rows.get(rows.len() / 2).map(|&row| (row, 0)), ..table }
}

impl Stages {
    /// Ties a row to all that `id` is tied to. A click on it goes to its source line.
    fn linked(&self, row: Row, id: Option<Id>) -> Row {
        let Some(id) = id else { return row };
        Row { step: self.step_of(id), ..row }.id(id).related(self.links.related(id))
    }

    /// Ties a row that declares `symbol` to it and to its first line, but not to its uses.
    fn declaring(&self, row: Row, symbol: Id) -> Row {
        let line = self.links.of_kind(symbol, Kind::Line).next();
        Row { step: self.step_of(symbol), ..row }.related([symbol].into_iter().chain(line))
    }

    /// The things of a kind that come from a source line, in order.
    fn of_line(&self, line: Option<usize>, kind: Kind) -> Vec<Id> {
        line.into_iter().flat_map(|line| self.links.of_kind(line_id(line), kind)).collect()
    }

    fn compiled(&self) -> Option<&Compiled> {
        self.pipeline.built.as_ref().map(|built| &built.compiled)
    }

    /// On the page, the editor shows this.
    pub fn source(&self, line: Option<usize>) -> Panel<'_> {
        let table = Table::new([Column::default().right(), "".into()], self.lines.len(), |line| {
            let text = self.pipeline.source[self.lines[line].clone()].replace('\t', "    ");
            let row = self.linked(Row::new([Style::Dim.of(line + 1), text.into()]), Some(line_id(line)));
            Row { step: self.step_of_line(line), ..row }
        });
        Panel::new("source", "Source", focused(table.listing(), line)).export_only()
    }

    pub fn tokens(&self, line: Option<usize>) -> Panel<'_> {
        let table = Table::new(["", ""], self.tokens.len(), |index| {
            let token = &self.tokens[index];
            let row = Row::new([Style::Dim.of(token.class.name()), Text::from(&*token.text)]);
            self.linked(row, Some(Kind::Token.id(index)))
        });
        let highlights = self.of_line(line, Kind::Token).into_iter().map(|token| token.at[0]);
        Panel::new("tokens", "Tokens", focused(table.listing(), highlights)).weight(3)
    }

    /// The panel `tree` as indented lines, for the formats that take only tables.
    pub fn tree_outline(&self) -> Option<Panel<'_>> {
        self.pipeline.unit.as_ref()?;
        let table = Table::new([""], self.outline.len(), |row| {
            let (index, depth) = self.outline[row];
            let node = &self.tree.nodes[index];
            let text = text![Style::Dim.of("· ".repeat(depth.min(MAX_INDENT))), &node.label, " ", &node.note];
            self.linked(Row::new([text]), node.id)
        });
        Some(Panel::new("tree", "Syntax tree, as an outline", table.listing()).export_only())
    }

    pub fn syntax_tree(&self, line: Option<usize>) -> Panel<'_> {
        let nodes = self.of_line(line, Kind::Node);
        let focus = nodes.get(nodes.len() / 2).map(|node| node.at[0]);
        let body: Body = match self.pipeline.unit {
            Some(_) => Tree { focus, ..self.tree.clone() }.into(),
            None => Text::from("The source is three-address code already, so it has no tree.").into(),
        };
        Panel::new("tree", "Syntax tree", body).weight(7)
    }

    /// The globals, and then each function with its own names.
    pub fn symbols(&self, line: Option<usize>) -> Panel<'_> {
        let program = &self.pipeline.program;
        let named = |variable: &VariableId| !program[*variable].temporary;
        let mut symbols: Vec<_> = program.globals().filter(named).map(Symbol::Variable).collect();
        for id in program.function_ids() {
            let function = &program[id];
            symbols.extend((!function.name.is_empty()).then_some(Symbol::Function(id)));
            symbols.extend(
                function.parameters.iter().chain(&function.locals).copied().filter(named).map(Symbol::Variable),
            );
        }
        let named = self.of_line(line, Kind::Name);
        let highlights: Vec<_> =
            (0..symbols.len()).filter(|&row| named.binary_search(&symbols[row].id()).is_ok()).collect();
        let table = Table::new(["Name", "Type", "Place"], symbols.len(), move |row| {
            self.linked(self.symbol_row(symbols[row]), Some(symbols[row].id()))
        });
        Panel::new("symbols", "Symbol table", focused(table.listing(), highlights)).weight(4)
    }

    fn symbol_row(&self, symbol: Symbol) -> Row {
        let program = &self.pipeline.program;
        let (name, ty, place) = match symbol {
            Symbol::Function(id) => {
                let function = &program[id];
                let parameters: Vec<_> = function.parameters.iter().map(|&id| type_name(&program[id])).collect();
                let ty = format!("{}({})", function.returns.map_or("void", |ty| ty.name()), parameters.join(", "));
                let entry = |compiled: &Compiled| {
                    format!("CS:{:04X}", compiled.assembly.address(compiled.layout.procedure(id)))
                };
                (Style::Strong.of(&function.name), ty, self.compiled().map(entry))
            }
            Symbol::Variable(id) => {
                let variable = &program[id];
                let indent = if variable.home == Home::Global { "" } else { "  " };
                (
                    text![indent, &variable.name],
                    type_name(variable),
                    self.compiled().map(|compiled| place_text(compiled, id)),
                )
            }
        };
        Row::new([name, ty.into(), Style::Dim.of(place.unwrap_or_default())])
    }

    /// What the optimiser removes is dimmed.
    pub fn code(&self, line: Option<usize>) -> Panel<'_> {
        let is_removed = |origin| self.optimised.as_ref().is_some_and(|optimised| optimised.row_of(origin).is_none());
        let style = move |origin| if is_removed(origin) { Style::Dim } else { Style::Plain };
        let table = self.instructions((&self.code, &self.pipeline.program), instruction_id, style, line);
        Panel::new("code", "Three-address code", table).weight(3)
    }

    pub fn optimised(&self, line: Option<usize>) -> Panel<'_> {
        let body: Body = match self.optimised.as_ref().zip(self.pipeline.optimised.as_ref()) {
            Some(optimised) => self.instructions(optimised, optimised_id, |_| Style::Plain, line).into(),
            None => {
                text!["The optimiser is off. ", Text::button(Offer::here("Turn it on").set(OPTIMIZE.name, "on"))].into()
            }
        };
        Panel::new("optimised", "Optimised", body).weight(3)
    }

    fn instructions<'a>(
        &'a self,
        (listing, program): (&'a Listing, &'a Program),
        id: fn(Origin) -> Id,
        style: impl Fn(Origin) -> Style + 'a,
        line: Option<usize>,
    ) -> Table<'a> {
        let table = Table::new([""], listing.len(), move |index| {
            let (row, line) = (Row::new([listing.text(program, index)]), listing.lines[index]);
            match (line, program.instruction_on(line)) {
                (_, Some(instruction)) => {
                    self.linked(row.style(style(instruction.origin)), Some(id(instruction.origin)))
                }
                (Line::Declaration(variable), _) => self.declaring(row, variable_id(variable)),
                (Line::Heading(function), _) => self.declaring(row, function_id(function)),
                _ => row,
            }
        });
        let origins = line.into_iter().flat_map(|line| self.origins(line));
        focused(table.listing(), origins.filter_map(|origin| listing.row_of(origin)))
    }

    pub fn assembly(&self, line: Option<usize>) -> Panel<'_> {
        let Some(compiled) = self.compiled() else {
            return Panel::new("assembly", "Assembly", Text::from("There is no assembly code. The error says why."))
                .weight(4);
        };
        let lines = &compiled.assembly.listing.lines;
        // Left out are the comments that repeat the next panel, and all but the name of each run-time routine.
        let is_shown = |&line: &usize| match lines[line].statement {
            Statement::Empty => false,
            Statement::Procedure(_) | Statement::EndProcedure(_) => true,
            _ => lines[line].origin != x86::Origin::Runtime,
        };
        let shown: Vec<_> = (0..lines.len()).filter(is_shown).collect();
        let origins: Vec<_> = line.into_iter().flat_map(|line| self.origins(line)).collect();
        let is_lit = |&row: &usize| matches!(lines[shown[row]].origin, x86::Origin::Code(origin) if origins.binary_search(&origin).is_ok());
        let highlights: Vec<_> = (0..shown.len()).filter(is_lit).collect();
        let table = Table::new([""], shown.len(), move |row| {
            let (line, text) = (&lines[shown[row]], short_text(compiled, shown[row]));
            match (line.origin, &line.statement) {
                (x86::Origin::Code(origin), _) => self.linked(Row::new([text]), Some(assembly_id(origin))),
                (x86::Origin::Variable(variable), _) => self.declaring(Row::new([text]), variable_id(variable)),
                (x86::Origin::Function(function), _) => self.declaring(Row::new([text]), function_id(function)),
                (x86::Origin::Runtime, Statement::Procedure(_)) => Row::new([text![text, Style::Dim.of(" …")]]),
                (x86::Origin::Skeleton | x86::Origin::Runtime, _) => Row::new([text]),
            }
        });
        Panel::new("assembly", "Assembly", focused(table.listing(), highlights)).weight(4)
    }

    pub fn output(&self) -> Panel<'_> {
        let body = match self.pipeline.built.as_deref().map(|built| (built, &built.run)) {
            Some((built, Ok(run))) if built.compiled.program.uses_console() => {
                built.console(&run.machine.console, true, output_id)
            }
            Some((built, Ok(_))) => text!["It prints nothing. ", built.ending()].into(),
            Some((_, Err(not_runnable))) => not_runnable.with_button().into(),
            None => Text::from("There is no program to run.").into(),
        };
        Panel::new("output", "Output", body).weight(3)
    }
}

fn type_name(variable: &Variable) -> String {
    match variable.shape {
        Shape::Scalar => variable.ty.name().to_owned(),
        Shape::Array(length) => format!("{}[{length}]", variable.ty.name()),
        Shape::Cells(_) | Shape::Reference => format!("{}[]", variable.ty.name()),
    }
}
