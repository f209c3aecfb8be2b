//! Writes work as an address's fragment, and reads back whatever a damaged one still holds.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::{DecompressorOxide, decompress, inflate_flags};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::Work;
use crate::base::{Destination, Limit, Offer};
use crate::labs::{self, About};

const FORMAT: u32 = 1;
const UNPACKED: Limit = Limit { max: 8_000_000, unit: "bytes in an unpacked link", help: "Share the work as a file." };
/// A shorter link is left readable, though packing might save a little.
const WORTH_PACKING: usize = 400;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
/// The parameters that lead a link; the rest follow by name.
const LEADING: [&str; 4] = ["source", "lexer", "other", "input"];
/// What a stranger's link may make the page say, in characters and in messages.
const PROBLEMS_SHOWN: (usize, usize) = (240, 4);

/// What could be read of a link.
pub struct Opened {
    /// None if the link names no lab and has no text to tell one from.
    pub work: Option<Work>,
    /// What was wrong with it, a sentence each.
    pub problems: Vec<String>,
}

impl Work {
    /// `#/lab?name=value&…`, packed where that is shorter.
    pub fn fragment(&self) -> String {
        let leading = LEADING.into_iter().filter(|name| self.has(name)).map(|name| (name, self.get(name)));
        let mut query = write_query(leading.chain(self.parameters().filter(|(name, _)| !LEADING.contains(name))));
        if query.len() > WORTH_PACKING {
            // Large work is packed as it is typed, where speed counts for more than a few per cent.
            let level = if query.len() > 20_000 { 1 } else { 9 };
            let packed = format!("z={}", URL_SAFE_NO_PAD.encode(compress_to_vec(query.as_bytes(), level)));
            if packed.len() < query.len() {
                query = packed;
            }
        }
        // Chat programs trim punctuation from the end of a link.
        if query.ends_with(|c: char| !c.is_ascii_alphanumeric()) {
            query += &format!("&v={FORMAT}");
        }
        format!("#/{}{}{query}", self.lab.id, if query.is_empty() { "" } else { "?" })
    }

    /// Reads a fragment, or a whole address.
    pub fn open(link: &str) -> Opened {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        let (route, query) = fragment.split_once('?').unwrap_or((fragment, ""));
        let mut problems = Vec::new();
        let mut parameters = Vec::new();
        let mut room = UNPACKED.max;
        for (name, value) in read_query(query, &mut problems) {
            match name.as_str() {
                "z" => parameters.extend(read_query(&unpack(&value, &mut room, &mut problems), &mut problems)),
                _ => parameters.push((name, value)),
            }
        }
        let lab = lab_of(route.trim_matches('/'), &parameters, &mut problems);
        let work = lab.map(|lab| gather(lab, parameters, &mut problems));
        problems.dedup();
        problems.truncate(PROBLEMS_SHOWN.1);
        Opened { work, problems: problems.iter().map(|text| text.chars().take(PROBLEMS_SHOWN.0).collect()).collect() }
    }
}

fn lab_of(route: &str, parameters: &[(String, String)], problems: &mut Vec<String>) -> Option<&'static About> {
    if let Some(lab) = labs::find(&route.to_ascii_lowercase()) {
        return Some(lab);
    }
    let source = parameters.iter().find(|(name, _)| name == "source");
    let guess = source.and_then(|(_, source)| super::guess_lab(source, ""));
    if !route.is_empty() {
        let instead = if guess.is_some() { ", so its text was opened in the lab that fits" } else { "" };
        problems.push(format!("There is no lab `{route}`{instead}."));
    }
    guess
}

fn gather(lab: &'static About, parameters: Vec<(String, String)>, problems: &mut Vec<String>) -> Work {
    let mut work = Work::blank(lab);
    for (name, value) in parameters {
        match name.as_str() {
            "v" if value.parse() == Ok(FORMAT) => {}
            "v" => problems.push(format!("It is in format `{value}`, and this site reads format {FORMAT}.")),
            "tests" | "args" if work.has(&name) => {
                work.parameters.entry(name).and_modify(|lines| lines.extend(["\n", &value]));
            }
            _ => match work.check(&name, &value) {
                Ok(()) => work.set(&name, &value),
                Err(why) => problems.push(why),
            },
        }
    }
    work
}

fn write_query<'a>(parameters: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let mut query = String::new();
    for (name, value) in parameters {
        query += if query.is_empty() { "" } else { "&" };
        query.extend(utf8_percent_encode(name, ESCAPED).chain(["="]).chain(utf8_percent_encode(value, ESCAPED)));
    }
    query
}

fn read_query(query: &str, problems: &mut Vec<String>) -> Vec<(String, String)> {
    let query = if plus_is_space(query) { query.replace('+', " ") } else { query.to_owned() };
    let mut unescape = |text: &str, name: &str| {
        let decoded = percent_decode_str(text);
        let escapes_fit =
            text.split('%').skip(1).all(|rest| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2);
        if !escapes_fit || decoded.clone().decode_utf8().is_err() {
            problems.push(format!("`{name}` has a broken % escape, so it may be cut short or garbled."));
        }
        decoded.decode_utf8_lossy().into_owned()
    };
    let pairs = query.split('&').filter(|pair| !pair.is_empty()).map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    pairs.map(|(name, value)| (unescape(name, name), unescape(value, name))).collect()
}

/// A person writes `id+id` for a plus, and a form encoder writes `+` for a space. An encoder gives itself away: it
/// never writes `%20` or bare punctuation, and it escapes what a browser would have left alone.
fn plus_is_space(query: &str) -> bool {
    let bare = |c: char| !c.is_ascii_alphanumeric() && !"*-._+%&=".contains(c);
    let by_encoder = |escape: &str| {
        escape.starts_with(['0', '2', '3', '4', '5', '7']) && !["22", "3C", "3E", "0A"].contains(&escape)
    };
    query.contains('+')
        && !query.contains("%20")
        && !query.contains(bare)
        && (query.contains("+-%3E") || query.split('%').skip(1).filter_map(|rest| rest.get(..2)).any(by_encoder))
}

/// Inflates as much of `packed` as is sound. All of a link's packed parts share the one `room`.
fn unpack(packed: &str, room: &mut usize, problems: &mut Vec<String>) -> String {
    let sound = packed.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte)).count();
    let decode = |length| URL_SAFE_NO_PAD.decode(&packed[..length]).ok();
    let bytes = decode(sound).or_else(|| decode(sound - sound % 4)).unwrap_or_default();
    // Deflate shrinks text by 1,032 to 1 at the very best.
    let mut text = vec![0; bytes.len().saturating_mul(1032).min(*room)];
    let flags = inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF;
    let (status, _, written) = decompress(&mut DecompressorOxide::new(), &bytes, &mut text, 0, flags);
    text.truncate(written);
    *room -= written;
    if status == TINFLStatus::HasMoreOutput && *room == 0 {
        problems.push(UNPACKED.refusal().message);
        return String::new();
    }
    if status != TINFLStatus::Done {
        problems.push("Its packed part is cut short or garbled, so the end of the work may be missing.".to_owned());
    }
    String::from_utf8_lossy(&text).into_owned()
}

impl Offer {
    /// The offer as one string, for a button's `data-go`.
    pub fn encode(&self) -> String {
        let query = write_query(self.changes.iter().map(|(name, value)| (name.as_str(), value.as_str())));
        match &self.destination {
            Destination::Here => format!("here:?{query}"),
            Destination::Carry(lab) => format!("carry:{lab}?{query}"),
            Destination::Fresh(lab) => format!("fresh:{lab}?{query}"),
        }
    }

    pub fn decode(text: &str) -> Option<Offer> {
        let (target, query) = text.split_once('?')?;
        let offer = match target.split_once(':')? {
            ("carry", lab) => Offer::carry("", lab),
            ("fresh", lab) => Offer::fresh("", lab),
            _ => Offer::here(""),
        };
        Some(Offer { changes: read_query(query, &mut Vec::new()), ..offer })
    }
}
