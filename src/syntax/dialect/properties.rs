//! `\p{…}`: the names that JavaScript and PCRE take. The members come from `regex-syntax`.

use regex_syntax::hir::{Class, HirKind};

use crate::syntax::{Range, ranges};

/// The general categories, by the short names that both dialects take.
const CATEGORIES: &str = "C Cc Cf Cn Co Cs L Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi \
    Po Ps S Sc Sk Sm So Z Zl Zp Zs";

/// Their other names, which only JavaScript takes.
const LONG_CATEGORIES: &str = "LC Cased_Letter Close_Punctuation Connector_Punctuation Control \
    cntrl Currency_Symbol Dash_Punctuation Decimal_Number digit Enclosing_Mark Final_Punctuation \
    Format Initial_Punctuation Letter Letter_Number Line_Separator Lowercase_Letter Mark \
    Combining_Mark Math_Symbol Modifier_Letter Modifier_Symbol Nonspacing_Mark Number \
    Open_Punctuation Other Other_Letter Other_Number Other_Punctuation Other_Symbol \
    Paragraph_Separator Private_Use Punctuation punct Separator Space_Separator Spacing_Mark \
    Surrogate Symbol Titlecase_Letter Unassigned Uppercase_Letter";

/// The binary properties that both dialects take.
const BINARY: &str = "Any ASCII ASCII_Hex_Digit AHex Alphabetic Alpha Bidi_Control Bidi_C \
    Bidi_Mirrored Bidi_M Case_Ignorable CI Cased Changes_When_Casefolded CWCF \
    Changes_When_Casemapped CWCM Changes_When_Lowercased CWL Changes_When_Titlecased CWT \
    Changes_When_Uppercased CWU Dash Default_Ignorable_Code_Point DI Deprecated Dep Diacritic Dia \
    Emoji Emoji_Component EComp Emoji_Modifier EMod Emoji_Modifier_Base EBase Emoji_Presentation \
    EPres Extended_Pictographic ExtPict Extender Ext Grapheme_Base Gr_Base Grapheme_Extend Gr_Ext \
    Hex_Digit Hex IDS_Binary_Operator IDSB IDS_Trinary_Operator IDST ID_Continue IDC ID_Start IDS \
    Ideographic Ideo Join_Control Join_C Logical_Order_Exception LOE Lowercase Lower Math \
    Noncharacter_Code_Point NChar Pattern_Syntax Pat_Syn Pattern_White_Space Pat_WS \
    Quotation_Mark QMark Radical Regional_Indicator RI Sentence_Terminal STerm Soft_Dotted SD \
    Terminal_Punctuation Term Unified_Ideograph UIdeo Uppercase Upper Variation_Selector VS \
    White_Space WSpace space XID_Continue XIDC XID_Start XIDS";

/// Those that only PCRE takes.
const PCRE_BINARY: &str = "Grapheme_Link Gr_Link Prepended_Concatenation_Mark PCM";

/// JavaScript's properties of strings, which need the flag `v`.
const OF_STRINGS: &str = "Basic_Emoji Emoji_Keycap_Sequence RGI_Emoji RGI_Emoji_Flag_Sequence \
    RGI_Emoji_Modifier_Sequence RGI_Emoji_Tag_Sequence RGI_Emoji_ZWJ_Sequence";

const SCRIPT_KEYS: &str = "Script sc Script_Extensions scx";

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// Whether JavaScript has this property, though `regex-syntax` has no data for it.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn is_missing_for_javascript(name: &str, may_be_strings: bool) -> bool {
    match name.split_once('=') {
        Some((key, value)) => lists(SCRIPT_KEYS, key) && lists("Unknown Zzzz", value),
        None if may_be_strings && lists(OF_STRINGS, name) => true,
        None => lists("Changes_When_NFKC_Casefolded CWKCF", name),
    }
}

/// Whether PCRE has this property, though `regex-syntax` has no data for it.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn is_missing_for_pcre(name: &str) -> bool {
    let name = loosely(name);
    let (key, value) = name.split_once([':', '=']).unwrap_or(("", &name));
    lists("bc bidiclass", key) || lists("unknown zzzz", value)
}

/// A property as JavaScript names it, which is with the exact case.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn javascript(name: &str) -> Option<Vec<Range>> {
    let is_category = |name| lists(CATEGORIES, name) || lists(LONG_CATEGORIES, name);
    let is_word = |word: &str| {
        let rest = word.strip_prefix(|c: char| c.is_ascii_uppercase());
        word == "SignWriting"
            || rest.is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_lowercase()))
    };
    match name.split_once('=') {
        Some(("General_Category" | "gc", value)) if is_category(value) => category(value),
        Some((key, value)) if lists(SCRIPT_KEYS, key) => {
            value.split('_').all(is_word).then(|| look_up(&format!("{key}={value}")))?
        }
        None if is_category(name) => category(name),
        None if name == "Assigned" || lists(BINARY, name) => look_up(name),
        _ => None,
    }
}

/// A property as PCRE names it, which is in any case and with any spacing.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn pcre(name: &str) -> Option<Vec<Range>> {
    let name = loosely(name);
    let is_in = |list: &str| list.split(' ').any(|listed| loosely(listed) == name);
    let script = |key: &str, value: &str| {
        let is_word = value.bytes().all(|b| b.is_ascii_lowercase()) && !value.starts_with("is");
        is_word.then(|| look_up(&format!("{key}={value}")))?
    };
    let with_extensions =
        |value| Some(ranges::union([script("sc", value)?, script("scx", value)?].concat()));
    match (name.as_str(), name.split_once([':', '='])) {
        (_, Some(("sc" | "script", value))) => script("sc", value),
        (_, Some(("scx" | "scriptextensions", value))) => with_extensions(value),
        (_, Some(_)) => None,
        ("l&" | "lc", _) => category("LC"),
        ("xan", _) => Some(ranges::of_class(r"[\pL\pN]")),
        ("xsp" | "xps", _) => Some(ranges::of_class(r"[\s\u180E]")),
        ("xwd", _) => Some(ranges::of_class(r"[\pL\pN_]")),
        ("xuc", _) => Some(ranges::of_class(r"[$@`\xA0-\x{10FFFF}]")),
        _ if is_in(CATEGORIES) => category(&name),
        _ if is_in(BINARY) || is_in(PCRE_BINARY) => look_up(&name),
        _ => with_extensions(&name),
    }
}

#[cfg_attr(not(feature = "precompiled"), inline)]
fn loosely(name: &str) -> String {
    name.replace(|c: char| c.is_ascii_whitespace() || c == '_' || c == '-', "").to_ascii_lowercase()
}

#[cfg_attr(not(feature = "precompiled"), inline)]
fn category(name: &str) -> Option<Vec<Range>> {
    match name {
        // No text holds a surrogate.
        "Cs" | "cs" | "Surrogate" => Some(Vec::new()),
        _ => look_up(&format!("gc={name}")),
    }
}

/// `name` has only letters, `_` and `=`.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn look_up(name: &str) -> Option<Vec<Range>> {
    match regex_syntax::parse(&format!(r"\p{{{name}}}")).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(ranges::union(class.iter().map(|range| Range::new(range.start(), range.end()))))
        }
        HirKind::Literal(only) => Some(ranges::of_chars(str::from_utf8(&only.0).ok()?)),
        _ => None,
    }
}
