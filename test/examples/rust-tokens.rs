// The judge of the Rust example: it prints the tokens of rustc_lexer, the lexer of rustc 1.63. See
// expectSpansOfProgram in support.ts.

use rustc_lexer::unescape::{unescape_byte, unescape_char};
use rustc_lexer::{
    strip_shebang, tokenize, Base::Decimal, LiteralKind::*, TokenKind, TokenKind::*,
};
use std::io::{stdin, Read};

/// The example's name for a token, "" if it is skipped, or None if rustc would refuse it.
fn type_of(kind: TokenKind, text: &str) -> Option<&'static str> {
    Some(match kind {
        Whitespace | LineComment { .. } | BlockComment { terminated: true, .. } => "",
        Ident | RawIdent => "name",
        Lifetime { starts_with_number: false } => "lifetime",
        Literal { kind, suffix_start } => {
            let (body, suffix) = text.split_at(suffix_start);
            let quoted = |opener: usize| &body[opener..body.len() - 1];
            match kind {
                _ if !suffix.is_ascii() => return None,
                Int { empty_int: false, .. } => "integer",
                Float { base: Decimal, empty_exponent: false } => "float",
                _ if !suffix.is_empty() => return None,
                Char { terminated: true } if unescape_char(quoted(1)).is_ok() => "character",
                Byte { terminated: true } if unescape_byte(quoted(2)).is_ok() => "character",
                Str { terminated: true } | ByteStr { terminated: true } => "string",
                RawStr { err: None, .. } | RawByteStr { err: None, .. } => "string",
                _ => return None,
            }
        }
        BlockComment { .. } | Lifetime { .. } | InvalidIdent | UnknownPrefix | Unknown => {
            return None
        }
        _ => "punctuation",
    })
}

fn spans_of(source: &str) -> Option<String> {
    let mut spans = Vec::new();
    let mut start = strip_shebang(source).unwrap_or(0);
    for token in tokenize(&source[start..]) {
        let end = start + token.len;
        let name = type_of(token.kind, &source[start..end])?;
        if !name.is_empty() {
            spans.push(format!("[{name:?},{start},{end}]"));
        }
        start = end;
    }
    Some(format!("[{}]", spans.join(",")))
}

fn main() {
    let mut input = String::new();
    stdin().read_to_string(&mut input).unwrap();
    for source in input.split_terminator('\0') {
        println!("{}", spans_of(source).as_deref().unwrap_or("null"));
    }
}
