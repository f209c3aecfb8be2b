//! Names that MASM and TASM accept, whatever the program called its variables.
//!
//! An assembler ignores case, reads only 31 characters of a name, and reserves hundreds of words, `C`, `NAME` and
//! `LENGTH` among them. A name that is safe stays as it is; any other gains `_`, `_2`, `_3` and so on.

use rustc_hash::FxHashMap;

use crate::base::index_type;

index_type!(
    /// A name in an assembly program: a variable, a label or a procedure.
    Symbol
);

/// Leaves room for a suffix within the 31 characters that count.
const MAX_STEM: usize = 24;

/// In capitals, between blanks. Families that [`is_reserved`] knows by their shape are left out.
const RESERVED: &str = include_str!("reserved.txt");

pub struct Names {
    texts: Vec<String>,
    /// Every name in use and every reserved word, in capitals, with the number of suffixes tried on it.
    taken: FxHashMap<String, u32>,
}

impl Default for Names {
    fn default() -> Self {
        Names { texts: Vec::new(), taken: RESERVED.split_whitespace().map(|word| (word.to_owned(), 0)).collect() }
    }
}

impl Names {
    /// A new symbol, spelled as nearly like `wanted` as an assembler allows.
    pub fn fresh(&mut self, wanted: &str) -> Symbol {
        let stem = spell(wanted);
        let mut name = stem.clone();
        while self.is_taken(&name.to_ascii_uppercase()) {
            let tried = self.taken.entry(stem.to_ascii_uppercase()).or_default();
            *tried += 1;
            name = if *tried == 1 { format!("{stem}_") } else { format!("{stem}_{tried}") };
        }
        self.taken.insert(name.to_ascii_uppercase(), 0);
        self.texts.push(name);
        Symbol::new(self.texts.len() - 1)
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.texts[symbol.index()]
    }

    pub fn count(&self) -> usize {
        self.texts.len()
    }

    fn is_taken(&self, name: &str) -> bool {
        self.taken.contains_key(name) || (!name.contains('_') && is_reserved(name))
    }
}

/// `wanted` in the letters, digits and underscores of ASCII, not starting with a digit.
fn spell(wanted: &str) -> String {
    let lead = if wanted.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') { "" } else { "v" };
    let rest = wanted.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
    lead.chars().chain(rest).take(MAX_STEM).collect()
}

/// Whether a name in capitals belongs to one of the large families of reserved words.
fn is_reserved(name: &str) -> bool {
    const CONDITIONS: &str = "A AE B BE C E G GE L LE NA NAE NB NBE NC NE NG NGE NL NLE NO NP NS NZ O P PE PO S Z";
    const NUMBERED: &str = "CR DR TR MM XMM YMM ZMM";
    const PREFIXES: &str = "CMOV CVT FCMOV PACKS PACKU PADDS PADDU PCMP PMADD PMAX PMIN PMOV PMUL PREFETCH PSHUF \
        PSLL PSRA PSRL PSUBS PSUBU PUNPCK VBROADCAST VCVT VEXTRACT VFM VFNM VINSERT VMASKMOV VMOV VMPTR VMX VPA \
        VPBLEND VPCMP VPERM VPEXTR VPH VPINSR VPM VPS VPUNPCK VZERO XSAVE";
    const VECTOR_STEMS: &str = "ADD ADDSUB AND ANDN BLEND BLENDV CMP CMPEQ CMPLE CMPLT CMPNEQ CMPNLE CMPNLT CMPORD \
        CMPUNORD COMI DIV DP EXTRACT HADD HSUB INSERT MASKMOV MAX MIN MOV MOVA MOVH MOVHL MOVL MOVLH MOVMSK MOVNT \
        MOVU MUL OR RCP ROUND RSQRT SHUF SQRT SUB TEST UCOMI UNPCKH UNPCKL XOR";
    let among = |words: &str, word: &str| words.split_whitespace().any(|known| known == word);
    let bare = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let conditional = ["J", "SET"].iter().filter_map(|start| name.strip_prefix(start));
    let vector = ["PS", "PD", "SS", "SD"].iter().filter_map(|end| name.strip_suffix(end));
    (bare.len() < name.len() && among(NUMBERED, bare))
        || { conditional }.any(|condition| among(CONDITIONS, condition))
        || { vector }.any(|stem| among(VECTOR_STEMS, stem) || among(VECTOR_STEMS, stem.trim_start_matches('V')))
        || PREFIXES.split_whitespace().any(|prefix| name.starts_with(prefix))
}
