//! The wording of C source, which is also C++. Every name starts with the user's, so that several
//! files can be included in one.

use super::Dialect;

pub(in crate::compile) const C: Dialect = Dialect {
    opening: OPENING,
    closing: CLOSING,
    types: ["uint_least8_t", "uint_least16_t", "uint_least32_t"],
    declare: |name, of, dimensions| {
        let dimensions: String = dimensions.iter().map(|n| format!("[{n}]")).collect();
        format!("static const {of} NAME_dfa_{name}{dimensions}")
    },
    brackets: ['{', '}'],
    indent: "",
    utf8: UTF8,
    bytes: BYTES,
    chars: CHARS,
    placed_bytes: PLACED_BYTES,
};

const OPENING: &str = "\
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Whether the pattern matches anywhere in the text.
bool NAME_is_match(const unsigned char *text, size_t length);

// Whether the pattern can match all of the text.
bool NAME_is_full_match(const unsigned char *text, size_t length);

// The column for the end of the text.
enum { NAME_dfa_end = LAST_COLUMN };
";

const CLOSING: &str = "
static bool NAME_dfa_run(
    const STATE_TYPE table[][NAME_dfa_end + 1], size_t state,
    const unsigned char *text, size_t length)
{
    size_t at = 0;
    while (state > 1 && at < length) {
        state = table[state][NAME_dfa_symbol(text, length, &at)];
    }
    return table[state][NAME_dfa_end] == 1;
}

bool NAME_is_match(const unsigned char *text, size_t length)
{
    return NAME_dfa_run(NAME_dfa_search, SEARCH_START, text, length);
}

bool NAME_is_full_match(const unsigned char *text, size_t length)
{
    return NAME_dfa_run(NAME_dfa_whole, WHOLE_START, text, length);
}
";

const UTF8: &str = "
// The width of the character that the text starts with, and in `run` its run. The width is 0 unless
// that is valid UTF-8 and not ASCII.
static size_t NAME_dfa_character(const unsigned char *text, size_t length, size_t *run)
{
    static const uint_least32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t width = text[0] < 0xC2 ? 0 : text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    size_t low = 0, high = sizeof NAME_dfa_firsts / sizeof NAME_dfa_firsts[0];
    uint_least32_t code = text[0] & (0x7Fu >> width);
    if (width == 0 || width > length || text[0] > 0xF4) {
        return 0;
    }
    for (size_t i = 1; i < width; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = (code << 6) | (text[i] & 0x3Fu);
    }
    if (code < least[width] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
        return 0;
    }
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (NAME_dfa_firsts[middle] <= code) {
            low = middle;
        } else {
            high = middle;
        }
    }
    *run = low;
    return width;
}
";

const BYTES: &str = "
// The class of the symbol at `at`, which moves past it.
static size_t NAME_dfa_symbol(const unsigned char *text, size_t length, size_t *at)
{
    (void)length;
    return NAME_dfa_bytes[text[(*at)++]];
}
";

const CHARS: &str = "
// The class of the symbol at `at`, which moves past it.
static size_t NAME_dfa_symbol(const unsigned char *text, size_t length, size_t *at)
{
    size_t run = 0;
    size_t width = text[*at] < 0x80 ? 0 : NAME_dfa_character(text + *at, length - *at, &run);
    if (width == 0) {
        return NAME_dfa_bytes[text[(*at)++]];
    }
    *at += width;
    return NAME_dfa_runs[run];
}
";

const PLACED_BYTES: &str = "
// The class of the symbol at `at`, which moves past it.
static size_t NAME_dfa_symbol(const unsigned char *text, size_t length, size_t *at)
{
    size_t place = 0;
    for (size_t back = 0; text[*at] >= 0x80 && back <= 3 && back <= *at; back++) {
        size_t run = 0, start = *at - back;
        size_t width = NAME_dfa_character(text + start, length - start, &run);
        if (width > 0 && (back == 0 || back + 1 == width)) {
            place = (back == 0 ? 1u : 3u) + NAME_dfa_runs[run];
        }
    }
    return NAME_dfa_bytes[0x80 * place + text[(*at)++]];
}
";
