//! The partition after each round of minimisation, with groups and members in any order.

use super::shown;
use crate::base::Diagnostic;
use crate::labs::machines::{IdScope, NamedNfa, letters, words};
use crate::practice::Context;
use crate::practice::exercise::{Exercise, Field, Line, Mark, code};
use crate::practice::vocabulary::{Vocabulary, name, without_label, word};
use crate::regular::rounds::Rounds;
use crate::regular::subset::Subsets;
use crate::regular::{Machine, StateId, signs};
use crate::report::{Style, Text, text};

const FIRST_RULE: &str = "At first the final states are one group, and all the others another.";
const RULE: &str = "Two states stay together only if they were together in the round before, and each symbol takes \
                    them into one group of that round.";
const DEAD: &str = "dead";

struct Checker<'a> {
    rounds: Rounds,
    dfa: NamedNfa,
    /// The dead state, where the DFA was given one. It may be left out of an answer.
    dead: Option<StateId>,
    states: Vocabulary,
    context: &'a Context<'a>,
}

pub fn build(nfa: &NamedNfa, subsets: &Subsets, context: &Context) -> Result<Exercise, Diagnostic> {
    let rounds = Rounds::new(&subsets.dfa)?;
    let dead = rounds.dfa.states().nth(subsets.dfa.len());
    let is_simple = |name: &String| name != DEAD && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
    let own = subsets.single_members().filter(|_| nfa.is_deterministic() && nfa.machine.names.iter().all(is_simple));
    let mut names: Vec<String> = match own {
        Some(own) => own.iter().map(|&state| nfa.machine.name(state).to_owned()).collect(),
        None => (0..subsets.dfa.len()).map(letters).collect(),
    };
    names.extend(dead.map(|_| DEAD.to_owned()));
    let mut states = Vocabulary::new();
    names.iter().enumerate().for_each(|(state, it)| states.add([name(it)], state));
    dead.into_iter().for_each(|dead| states.add([word("∅|Ø|φ|ϕ|Φ|dead|trap")], dead.index()));
    let machine = Machine { nfa: rounds.dfa.to_nfa(), names, words: nfa.machine.words.clone(), places: Vec::new() };
    let checker = Checker { rounds, dfa: NamedNfa::new(machine, IdScope::Dfa)?, dead, states, context };
    let mut given = shown(&checker.dfa, ["DFA", "The DFA as a table"]);
    given.iter_mut().for_each(|given| given.folded = false);
    let line = |round: usize| Line::new(text!["Π", Style::Subscript.of(round)], [checker.field(round)]);
    Ok(Exercise {
        task:
            "Minimise this DFA. Give the partition at the start, and after each round that splits a group. In a round, \
               split every group at once, by the groups of the round before."
                .into(),
        help: "Write groups as `{A, B} {C}` or `A B | C`, in any order.",
        given,
        columns: vec!["".into(), "Groups".into()],
        lines: (0..=checker.rounds.last()).map(line).collect(),
        ..Exercise::default()
    })
}

impl Checker<'_> {
    fn field(&self, round: usize) -> Field {
        let key = format!("{round}/groups");
        let group = |group: &Vec<StateId>| format!("{{{}}}", self.dfa.list(group));
        let solution = self.rounds.partition(round).iter().map(group).collect::<Vec<_>>().join(" ");
        let (mark, remark, place) = match self.read(self.context.typed(&key)) {
            _ if self.context.typed(&key).is_empty() => {
                (Mark::Missing, "Give the groups.".into(), self.first_split(round))
            }
            Err(remark) => (Mark::Wrong, remark, self.first_split(round)),
            Ok(groups) => match self.misplaced(round, &groups) {
                None => (Mark::Right, Text::default(), Text::default()),
                Some((p, q)) => {
                    let together = groups[p.index()] == groups[q.index()];
                    let belong = if together { " do not belong in one group." } else { " still belong together." };
                    (Mark::Wrong, text![self.dfa.state(p), " and ", self.dfa.state(q), belong], self.why(round, p, q))
                }
            },
        };
        let field = Field::new(key, text!["Π", Style::Subscript.of(round)], 48);
        Field { mark, remark, solution, ..field }.hints(if round == 0 { FIRST_RULE } else { RULE }, place)
    }

    /// Each state's group; none for a dead state that is left out.
    fn read(&self, typed: &str) -> Result<Vec<Option<usize>>, Text> {
        let mut groups = vec![None; self.rounds.dfa.len()];
        let typed = without_label(typed).unwrap_or(typed);
        for (group, members) in typed.split(|c| "{}()[]|;/".contains(signs::plain(c))).enumerate() {
            let members = self.states.read(members).map_err(|word| text![code(word), " is not a state."])?;
            if let Some(twice) = members.into_iter().find(|&state| groups[state].replace(group).is_some()) {
                return Err(text![self.dfa.state(StateId::new(twice)), " is in two groups."]);
            }
        }
        match self.rounds.dfa.states().find(|&state| groups[state.index()].is_none() && Some(state) != self.dead) {
            Some(forgotten) => Err(text![self.dfa.state(forgotten), " is in no group."]),
            None => Ok(groups),
        }
    }

    fn pairs(&self) -> impl Iterator<Item = (StateId, StateId)> {
        let states = self.rounds.dfa.states();
        states.clone().flat_map(move |p| states.clone().skip(p.index() + 1).map(move |q| (p, q)))
    }

    fn together(&self, round: usize, (p, q): (StateId, StateId)) -> bool {
        self.rounds.group(round, p) == self.rounds.group(round, q)
    }

    fn misplaced(&self, round: usize, groups: &[Option<usize>]) -> Option<(StateId, StateId)> {
        self.pairs().find(|&(p, q)| {
            groups[p.index()].zip(groups[q.index()]).is_some_and(|(a, b)| (a == b) != self.together(round, (p, q)))
        })
    }

    fn first_split(&self, round: usize) -> Text {
        let split = self.pairs().find(|&(p, q)| self.rounds.separated_in(p, q) == Some(round));
        split.map(|(p, q)| self.why(round, p, q)).unwrap_or_default()
    }

    fn why(&self, round: usize, p: StateId, q: StateId) -> Text {
        let both = text![self.dfa.state(p), " and ", self.dfa.state(q)];
        match (self.together(round, (p, q)), self.rounds.separating_move(p, q)) {
            (true, _) if round == 0 => text![both, " are both final, or both not."],
            (true, _) => text!["Each symbol takes ", both, " into one group of the round before."],
            (false, None) => text!["Of ", both, ", only one is final."],
            (false, Some((column, p, q))) => {
                let symbol = words::class(&self.dfa.machine.words, self.rounds.dfa.alphabet.class(column));
                let targets = text![self.dfa.state(p), " and ", self.dfa.state(q)];
                text!["On ", symbol, ", ", both, " go to ", targets, ", which are in different groups already."]
            }
        }
    }
}
