//! What the menu and the help say of the symbol-table lab.

use crate::labs::{About, Example, FieldSpec, OptionSpec, Place, Values};

const SIZE: OptionSpec = OptionSpec {
    name: "size",
    label: "Buckets",
    default: "50",
    values: Values::Number(1, 1_000_000),
    place: Place::Bar,
};

pub static ABOUT: About = About {
    id: "symbols",
    title: "Symbol table",
    summary: "A chained hash table with scopes, types, widths and offsets, filled by commands or from a C program",
    how_it_works: &[
        "A name's bucket is the sum of its bytes, modulo the number of buckets. Names that share a bucket collide, \
         and form a chain, with each new name at the end. Anagrams always collide.",
        "Write one command on each line: `insert name type`, with a value after it if you like; `assign name value`; \
         `lookup name`; `delete name`; and `enter` and `exit` to open and close a scope. Or paste a C program: each \
         declaration is an insert, each use a lookup, and each block a scope.",
        "A name may be inserted once in each scope. A lookup walks the chain and takes the last entry of that name \
         that is still in scope, so an inner name hides an outer one.",
        "Each scope lays out its own storage from offset 0: a name's offset is the sum of the widths before it. A \
         `char` takes 1 byte, an `int` or a `float` 4, and a `double`, a pointer or a `string` 8.",
    ],
    fields: &[FieldSpec::lines("source", "Commands, or a C program", "insert area float 10.5")],
    options: &[&[SIZE]],
    examples: &[
        Example {
            title: "Insert, assign, look up, delete",
            source: "insert rate float 2.5\ninsert count int\ninsert name string \"Ada\"\ninsert tear char 'x'\n\
                     insert marks int[10]\ninsert mean double\ninsert temp int\nassign count 10\nlookup tear\n\
                     delete temp\n",
            with: &[("size", "7")],
        },
        Example {
            title: "Anagrams collide",
            source: "insert stop int\ninsert pots int\ninsert tops int\ninsert start int\nlookup tops\ndelete pots\nlookup tops\n",
            with: &[],
        },
        Example {
            title: "An inner name hides an outer one",
            source: "insert x int 1\ninsert y int 2\nenter inner\n  insert x float 3.5\n  lookup x\n  assign y 20\nexit\nlookup x\n",
            with: &[("size", "5")],
        },
        Example {
            title: "Redefinition and an unknown name",
            source: "insert radius int\ninsert radius float\nlookup diameter\n",
            with: &[("size", "5")],
        },
        Example {
            title: "From a C program",
            source: "int limit = 10;\ndouble scores[10];\n\ndouble average(int n) {\n    double sum = 0;\n    \
                     for (int i = 0; i < n; i++)\n        sum += scores[i];\n    return sum / n;\n}\n\n\
                     int main() {\n    char grade = 'A';\n    int n = limit;\n    return average(n) > grade;\n}\n",
            with: &[("size", "11")],
        },
    ],
};
