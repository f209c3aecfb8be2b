//! The globals, and a stack of activation records.

use crate::backend::tac::check::MEMORY;
use crate::backend::tac::{FunctionId, Home, Program, Shape, Start, Type, Value, Variable, VariableId};
use crate::base::{Diagnostic, Limit, thousands};

pub const DEPTH: Limit = Limit {
    max: 10_000,
    unit: "calls in progress",
    help: "This is a stack overflow: check that the recursion has a base case.",
};

#[derive(Clone, Copy)]
pub enum Cell {
    Unset,
    Value(Value),
    Address(Address),
}

impl Cell {
    pub fn value(self) -> Option<Value> {
        if let Cell::Value(value) = self { Some(value) } else { None }
    }
}

/// A place within a variable or a string literal.
#[derive(Clone, Copy)]
pub struct Address {
    /// None for a literal.
    pub array: Option<VariableId>,
    first_cell: u32,
    cells: u32,
    offset: i32,
}

impl Address {
    pub fn plus(self, offset: i32) -> Address {
        Address { offset: self.offset.saturating_add(offset), ..self }
    }
}

/// An index that is outside its array, or between two elements.
pub struct OutOfBounds(pub Box<Diagnostic>);

/// One call in progress.
#[derive(Clone, Copy, Debug, Default)]
pub struct Activation {
    pub function: FunctionId,
    /// The index of the instruction that is next, or of the call that it is waiting in.
    pub at: usize,
    /// The first cell of its variables.
    base: usize,
    /// The number of cells in use before it and the literals that it was passed.
    mark: usize,
}

pub struct Memory {
    cells: Vec<Cell>,
    /// For each variable: whether it is in a frame, and its first cell there or among the globals.
    slots: Vec<(bool, usize)>,
    /// For each function, its frame as a call finds it.
    frames: Vec<Vec<Cell>>,
    callers: Vec<Activation>,
    top: Option<Activation>,
}

fn starting_cells(variable: &Variable) -> impl Iterator<Item = Cell> {
    let rest = if variable.start == Start::Unset { Cell::Unset } else { Cell::Value(variable.ty.convert(Value::ZERO)) };
    variable.initial().iter().map(|&value| Cell::Value(value)).chain(std::iter::repeat(rest)).take(variable.elements())
}

impl Memory {
    pub(super) fn new(program: &Program) -> Memory {
        let (mut cells, mut frames) = (Vec::new(), vec![Vec::new(); program.functions.len()]);
        let slot = |variable: &Variable| {
            let area = match variable.home {
                Home::Global => &mut cells,
                Home::Frame(function) => &mut frames[function.index()],
            };
            let first = area.len();
            area.extend(starting_cells(variable));
            (variable.home != Home::Global, first)
        };
        let slots = program.variables.iter().map(slot).collect();
        Memory { cells, slots, frames, callers: Vec::new(), top: None }
    }

    /// The calls in progress, outermost first.
    pub fn activations(&self) -> impl DoubleEndedIterator<Item = &Activation> {
        self.callers.iter().chain(&self.top)
    }

    /// The elements of a global, or of a variable of `activation`; none where nothing has set one. An array parameter
    /// shows those of its array, from the one that it points at.
    pub fn contents(
        &self,
        program: &Program,
        activation: &Activation,
        id: VariableId,
    ) -> impl Iterator<Item = Option<Value>> {
        let address = self.address_in(program, activation, id);
        let skipped = usize::try_from(address.offset).unwrap_or(0) / program[id].stride();
        let cells = self.cells.iter().skip(address.first_cell as usize).take(address.cells as usize).skip(skipped);
        cells.map(|cell| cell.value())
    }

    pub(super) fn top(&self) -> Activation {
        self.top.unwrap_or_default()
    }

    pub(super) fn top_mut(&mut self) -> &mut Activation {
        self.top.get_or_insert_default()
    }

    pub(super) fn size(&self) -> usize {
        self.cells.len()
    }

    /// Pushes a frame, and gives its size.
    pub(super) fn enter(&mut self, function: FunctionId, mark: usize) -> Result<usize, Diagnostic> {
        let frame = &self.frames[function.index()];
        DEPTH.check(self.callers.len() + 1)?;
        Limit { help: DEPTH.help, ..MEMORY }.check(self.cells.len() + frame.len())?;
        self.callers.extend(self.top.replace(Activation { function, at: 0, base: self.cells.len(), mark }));
        self.cells.extend_from_slice(frame);
        Ok(frame.len())
    }

    pub(super) fn bind(&mut self, program: &Program, passed: Vec<Cell>) {
        for (&id, cell) in program[self.top().function].parameters.iter().zip(passed) {
            let index = self.cell_of(&self.top(), id);
            self.cells[index] = match cell {
                Cell::Value(value) => Cell::Value(program[id].ty.convert(value)),
                other => other,
            };
        }
    }

    /// Pops a frame and gives the caller's, unless there is no caller.
    pub(super) fn leave(&mut self) -> Option<Activation> {
        let caller = self.callers.pop()?;
        self.release(self.top().mark);
        self.top = Some(caller);
        self.top
    }

    pub(super) fn release(&mut self, mark: usize) {
        self.cells.truncate(mark);
    }

    /// A copy of a string, which lasts until it is released.
    pub(super) fn literal(&mut self, bytes: &[u8]) -> Address {
        let first_cell = self.cells.len() as u32;
        self.cells.extend(bytes.iter().chain(&[0]).map(|&byte| Cell::Value(Value::Int((byte as i8).into()))));
        Address { array: None, first_cell, cells: bytes.len() as u32 + 1, offset: 0 }
    }

    fn cell_of(&self, activation: &Activation, id: VariableId) -> usize {
        let (framed, first) = self.slots[id.index()];
        if framed { activation.base + first } else { first }
    }

    pub(super) fn scalar(&self, id: VariableId) -> Option<Value> {
        self.cells[self.cell_of(&self.top(), id)].value()
    }

    pub(super) fn set_scalar(&mut self, id: VariableId, value: Value) {
        let index = self.cell_of(&self.top(), id);
        self.cells[index] = Cell::Value(value);
    }

    pub(super) fn address(&self, program: &Program, id: VariableId) -> Address {
        self.address_in(program, &self.top(), id)
    }

    fn address_in(&self, program: &Program, activation: &Activation, id: VariableId) -> Address {
        let first = self.cell_of(activation, id);
        let own = |cells: usize| Address { array: Some(id), first_cell: first as u32, cells: cells as u32, offset: 0 };
        match self.cells.get(first) {
            Some(&Cell::Address(address)) => address,
            _ if program[id].shape == Shape::Reference => own(0),
            _ => own(program[id].elements()),
        }
    }

    pub(super) fn fetch(&self, program: &Program, address: Address) -> Result<Option<Value>, OutOfBounds> {
        Ok(self.cells[locate(program, address)?].value())
    }

    /// Gives the value as it is stored.
    pub(super) fn store(&mut self, program: &Program, address: Address, value: Value) -> Result<Value, OutOfBounds> {
        let value = address.array.map_or(Type::Char, |array| program[array].ty).convert(value);
        self.cells[locate(program, address)?] = Cell::Value(value);
        Ok(value)
    }
}

fn locate(program: &Program, address: Address) -> Result<usize, OutOfBounds> {
    let stride = address.array.map_or(1, |array| program[array].stride()) as i32;
    match u32::try_from(address.offset / stride) {
        Ok(element) if element < address.cells && address.offset % stride == 0 => {
            Ok((address.first_cell + element) as usize)
        }
        _ => Err(OutOfBounds(Box::new(bounds_error(program, address, stride)))),
    }
}

#[cold]
fn bounds_error(program: &Program, address: Address, stride: i32) -> Diagnostic {
    let name = address.array.map_or("the string".to_owned(), |array| format!("`{}`", program[array].name));
    let Address { offset, cells, .. } = address;
    Diagnostic::error(if offset % stride != 0 {
        format!("The offset {offset} falls inside an element of {name}. Multiply the index by {stride}.")
    } else {
        let last = thousands((cells as usize).saturating_sub(1));
        format!("Element {} is outside {name}, whose elements run from 0 to {last}. Check the index.", offset / stride)
    })
}
