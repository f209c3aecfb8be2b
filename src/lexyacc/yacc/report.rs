//! The grammar and its states, written out in the manner of `y.output`.

use super::Parser;
use crate::grammar::analysis::occurrences;
use crate::grammar::model::{RuleId, Symbol};
use crate::grammar::yacc::{Class, EntryId};
use crate::parsing::lr::{Action, Cell, Decision, StateId, Winner};

impl Parser {
    /// The lines of the report before its states.
    pub fn report_opening(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut section = |title: &str, body: Vec<String>| {
            if !body.is_empty() {
                lines.extend([title.to_owned(), String::new()]);
                lines.extend(body.into_iter().map(|line| format!("    {line}")));
                lines.push(String::new());
            }
        };
        let dropped = |class| {
            let is_dropped = |&id: &EntryId| id != EntryId::ERROR && self.symbols[id.index()].is_none();
            let ids = self.file.in_order(class).into_iter().filter(is_dropped);
            ids.map(|id| self.file.entry(id).name.clone()).collect()
        };
        section("Nonterminals useless in grammar", dropped(Class::Nonterminal));
        section("Terminals unused in grammar", dropped(Class::Token));
        section("Conflicts", self.conflict_lines());
        section("Grammar", self.grammar.augmented_rules().map(|(rule, _)| self.rule_line(rule, None)).collect());
        let places = self.places();
        section("Terminals, with rules where they appear", self.terminal_lines(&places));
        section("Nonterminals, with rules where they appear", self.nonterminal_lines(&places));
        lines
    }

    /// The lines for one state: its kernel, its moves, and the conflicts that precedence settled.
    pub fn report_state(&self, state: StateId) -> Vec<String> {
        let (grammar, automaton) = (&self.grammar, &self.table.automaton);
        let row = self.table.row(grammar, state);
        let items = automaton.kernel(state).iter().map(|item| self.rule_line(item.rule, Some(item.dot as usize)));
        let mut moves: Vec<_> =
            row.iter().flat_map(|(terminal, cell)| self.cell_moves(state, *terminal, cell)).collect();
        moves.extend(self.row(state).default.map(|rule| ("$default", self.action_words(Action::Reduce(rule)))));
        let gotos = automaton.shifts_and_gotos(grammar, state).1.iter();
        let gotos = gotos.map(|goto| (self.name(goto.symbol), format!("go to state {}", goto.to)));
        let decisions =
            row.iter().flat_map(|(terminal, cell)| cell.decisions.iter().map(|it| self.decision_line(*terminal, it)));
        let mut lines = vec![format!("State {state}"), String::new()];
        for part in [items.collect(), aligned(moves), aligned(gotos.collect()), decisions.collect()] {
            lines.extend(part.iter().map(|line| format!("    {line}")));
            lines.extend((!part.is_empty()).then(String::new));
        }
        lines
    }

    fn rule_line(&self, id: RuleId, dot: Option<usize>) -> String {
        let rule = self.grammar.rule(id);
        let mut body: Vec<_> = rule.body.iter().map(|&symbol| self.name(symbol)).collect();
        body.extend((id == RuleId::AUGMENTED).then_some("$end"));
        match dot {
            Some(dot) => body.insert(dot, "•"),
            None if body.is_empty() => body.push("ε"),
            None => {}
        }
        let width = (self.grammar.rule_count() - 1).to_string().len();
        format!("{:>width$} {}: {}", id.0, self.name(rule.head), body.join(" "))
    }

    fn conflict_lines(&self) -> Vec<String> {
        let line = |cells: &[(StateId, Symbol)]| {
            let counts =
                cells.iter().map(|&(state, terminal)| self.table.cell(&self.grammar, state, terminal).conflicts());
            let (shifts, reduces) = counts.fold((0, 0), |sum, more| (sum.0 + more.0, sum.1 + more.1));
            let kinds =
                [(shifts, "shift/reduce"), (reduces, "reduce/reduce")].into_iter().filter(|&(count, _)| count > 0);
            let kinds: Vec<_> = kinds.map(|(count, kind)| format!("{count} {kind}")).collect();
            format!("State {} conflicts: {}", cells[0].0, kinds.join(", "))
        };
        self.table.conflicts.cells.chunk_by(|a, b| a.0 == b.0).map(line).collect()
    }

    /// For each symbol, the rules in whose bodies it stands.
    fn places(&self) -> Vec<Vec<RuleId>> {
        let occurrences = occurrences(&self.grammar);
        let rules = |symbol: usize| occurrences.get(symbol).chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0).collect();
        (0..self.grammar.symbol_count()).map(rules).collect()
    }

    fn terminal_lines(&self, places: &[Vec<RuleId>]) -> Vec<String> {
        let line = |&(id, number): &(EntryId, i32)| {
            let rules = self.symbols[id.index()].map_or(&[][..], |symbol| &places[symbol.index()]);
            format!("{} ({number}){}", self.tagged(id), numbers(rules))
        };
        let mut tokens = self.tokens.numbered.clone();
        tokens.sort_by_key(|&(_, number)| number);
        std::iter::once("$end (0) 0".to_owned()).chain(tokens.iter().map(line)).collect()
    }

    fn nonterminal_lines(&self, places: &[Vec<RuleId>]) -> Vec<String> {
        let lines = |id: EntryId| {
            let symbol = self.symbols[id.index()]?;
            let (left, right) = (numbers(self.grammar.rules_of(symbol)), numbers(&places[symbol.index()]));
            Some([self.tagged(id), format!("    on left:{left}"), format!("    on right:{right}")])
        };
        self.file.in_order(Class::Nonterminal).into_iter().filter_map(lines).flatten().collect()
    }

    fn tagged(&self, id: EntryId) -> String {
        let entry = self.file.entry(id);
        let name = entry.alias.as_ref().unwrap_or(&entry.name);
        entry.tag.as_ref().map_or_else(|| name.clone(), |tag| format!("{name} <{tag}>"))
    }

    /// The move that is taken, unless the default covers it, and in brackets those that lost a conflict.
    fn cell_moves(&self, state: StateId, terminal: Symbol, cell: &Cell) -> Vec<(&str, String)> {
        let is_default = |action| self.row(state).default.map(Action::Reduce) == Some(action);
        let taken = match cell.taken() {
            None => Some("error (nonassociative)".to_owned()),
            Some(action) => (cell.is_conflict() || !is_default(action)).then(|| self.action_words(action)),
        };
        let lost = cell.actions.iter().skip(usize::from(!cell.forbidden));
        let lost = lost.map(|&action| format!("[{}]", self.action_words(action)));
        taken.into_iter().chain(lost).map(|words| (self.name(terminal), words)).collect()
    }

    fn action_words(&self, action: Action) -> String {
        match action {
            Action::Shift(to) => format!("shift, and go to state {to}"),
            Action::Reduce(rule) => format!("reduce using rule {rule} ({})", self.name(self.grammar.rule(rule).head)),
            Action::Accept => "accept".to_owned(),
        }
    }

    fn decision_line(&self, terminal: Symbol, decision: &Decision) -> String {
        let outcome = match decision.winner {
            Winner::Shift => "shift",
            Winner::Reduce => "reduce",
            Winner::Neither => "an error",
        };
        let (rule, name) = (decision.rule, self.name(terminal));
        let reason = self.reason(terminal, decision);
        format!("Conflict between rule {rule} and token {name} resolved as {outcome} ({reason}).")
    }

    /// Why precedence chose as it did, in a few words.
    pub fn reason(&self, terminal: Symbol, decision: &Decision) -> String {
        let name = self.name(terminal);
        match (self.grammar.precedence(terminal), decision.winner) {
            (Some(precedence), _) if decision.by_associativity => {
                format!("{} {name}", precedence.associativity.directive())
            }
            (_, Winner::Shift) => format!("{name} binds tighter than the rule"),
            _ => format!("the rule binds tighter than {name}"),
        }
    }
}

fn numbers(rules: &[RuleId]) -> String {
    rules.iter().map(|rule| format!(" {rule}")).collect()
}

fn aligned(moves: Vec<(&str, String)>) -> Vec<String> {
    let width = moves.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(40);
    moves.into_iter().map(|(name, words)| format!("{name:width$}  {words}")).collect()
}
