//! A program as lines of text.

use super::{FunctionId, Home, Instruction, Op, Part, Program, Shape, Start, VariableId, types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    Declaration(VariableId),
    Heading(FunctionId),
    /// One `param` line of the call at `at`.
    Parameter {
        function: FunctionId,
        at: usize,
        number: usize,
    },
    Instruction {
        function: FunctionId,
        at: usize,
    },
    End(FunctionId),
}

impl Program {
    /// The whole program as text, which reads back as the same program.
    pub fn lines(&self) -> Vec<String> {
        self.layout().into_iter().map(|line| self.join(&self.line_parts(line))).collect()
    }

    pub fn layout(&self) -> Vec<Line> {
        let declared = self.needs_declaring();
        let declare = |id: &VariableId| declared[id.index()].then_some(Line::Declaration(*id));
        let mut lines: Vec<_> = self.globals().filter_map(|id| declare(&id)).collect();
        for function in self.function_ids() {
            let named = !self[function].name.is_empty();
            lines.extend(named.then_some(Line::Heading(function)));
            lines.extend(self[function].locals.iter().filter_map(declare));
            for (at, instruction) in self[function].code.iter().enumerate() {
                if let Op::Call(call) = &instruction.op {
                    lines.extend((0..call.parameters()).map(|number| Line::Parameter { function, at, number }));
                }
                lines.push(Line::Instruction { function, at });
            }
            lines.extend(named.then_some(Line::End(function)));
        }
        lines
    }

    /// The instruction that a line belongs to.
    pub fn instruction_on(&self, line: Line) -> Option<&Instruction> {
        match line {
            Line::Parameter { function, at, .. } | Line::Instruction { function, at } => self[function].code.get(at),
            _ => None,
        }
    }

    pub fn line_parts(&self, line: Line) -> Vec<Part> {
        match (line, self.instruction_on(line).map(|instruction| &instruction.op)) {
            (Line::Declaration(id), _) => self.declaration(id),
            (Line::Heading(id), _) => self.heading(id),
            (Line::Parameter { number, .. }, Some(Op::Call(call))) => {
                [vec![Part::Keyword("param"), " ".into()], call.parameter_parts(number)].concat()
            }
            (_, Some(op)) => self.parts(op),
            (_, None) => vec![Part::Keyword("end")],
        }
    }

    /// The number of instructions, with `param` lines and without labels.
    pub fn size(&self) -> usize {
        let lines = |op: &Op| match op {
            Op::Label(_) => 0,
            Op::Call(call) => call.parameters() + 1,
            _ => 1,
        };
        self.instructions().map(|instruction| lines(&instruction.op)).sum()
    }

    /// Whether there is a function other than the bare statements.
    pub fn has_functions(&self) -> bool {
        self.functions.iter().any(|function| !function.name.is_empty())
    }

    /// For each variable: whether the code uses it, and a reader could not tell what it is without a declaration.
    fn needs_declaring(&self) -> Vec<bool> {
        let has_functions = self.has_functions();
        let mut declared: Vec<bool> = (self.variables.iter())
            .map(|variable| {
                let scoped = has_functions && (!variable.temporary || variable.home == Home::Global);
                scoped || matches!(variable.shape, Shape::Array(_)) || matches!(variable.start, Start::Declared(_))
            })
            .collect();
        types::declare_if_not_inferred(self, &mut declared);
        let mut used = vec![false; self.variables.len()];
        for id in self.instructions().flat_map(|instruction| instruction.op.variables()) {
            used[id.index()] = true;
        }
        declared.into_iter().zip(used).map(|(declared, used)| declared && used).collect()
    }
}

/// The numbers that lines have where there are no labels, as in quadruples. They count from 0.
pub struct Numbering {
    /// For each line; none for a label, a declaration or a heading.
    pub lines: Vec<Option<usize>>,
    /// For each label, the number of the line that follows it.
    pub labels: Vec<usize>,
}

impl Numbering {
    pub fn of(program: &Program, layout: &[Line]) -> Numbering {
        let mut labels = vec![0; program.labels.len()];
        let mut next = 0;
        let mut number = |line: Line| match (line, program.instruction_on(line)) {
            (Line::Declaration(_) | Line::Heading(_), _) => None,
            (_, Some(Instruction { op: Op::Label(label), .. })) => {
                labels[label.index()] = next;
                None
            }
            _ => {
                next += 1;
                Some(next - 1)
            }
        };
        let lines = layout.iter().map(|&line| number(line)).collect();
        Numbering { lines, labels }
    }
}
