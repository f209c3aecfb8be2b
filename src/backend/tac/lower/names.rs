//! Names that C's scopes kept apart, made different.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::backend::tac::{Home, Program, VariableId};

/// A second `x` in one function becomes `x_2`. A local keeps the name of a global that its function does not use.
pub fn make_names_unique(program: &mut Program) {
    let mut names = Names {
        taken: program.variables.iter().map(|variable| variable.name.clone()).collect(),
        next: FxHashMap::default(),
    };
    let globals: Vec<_> = program.globals().collect();
    names.separate(program, globals);
    for id in program.function_ids() {
        let function = &program[id];
        let named = function.code.iter().flat_map(|instruction| instruction.op.variables());
        let mut ids: Vec<_> = named.filter(|&id| program[id].home == Home::Global).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.extend(function.parameters.iter().chain(&function.locals));
        names.separate(program, ids);
    }
}

struct Names {
    taken: FxHashSet<String>,
    /// The suffix to try next for each name.
    next: FxHashMap<String, usize>,
}

impl Names {
    /// Renames each variable that has the name of one before it.
    fn separate(&mut self, program: &mut Program, ids: Vec<VariableId>) {
        let mut seen = FxHashSet::default();
        self.next.clear();
        for id in ids {
            let name = &mut program.variables[id.index()].name;
            if name.is_empty() {
                continue;
            }
            let written = name.clone();
            while seen.contains(name) || *name != written && self.taken.contains(name) {
                let suffix = self.next.entry(written.clone()).or_insert(1);
                *suffix += 1;
                *name = format!("{written}_{suffix}");
            }
            seen.insert(name.clone());
        }
    }
}
