//! Symbol fonts, which put their own signs where other fonts have letters.

/// The Symbol font from 0x20 to 0x7E, and from 0xA1 to 0xE5.
const LOW: &str = " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼";
const HIGH: &str = "ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑";

/// Word stores a sign as its byte, or as that byte above U+F000.
pub fn character(code: u32, is_symbol: bool) -> char {
    let found = match code as u8 {
        _ if code > 0xff && code >> 8 != 0xf0 => char::from_u32(code),
        byte @ 0x20..=0x7e if is_symbol => LOW.chars().nth(usize::from(byte - 0x20)),
        byte @ 0xa1.. if is_symbol => HIGH.chars().nth(usize::from(byte - 0xa1)),
        // The commonest of Wingdings.
        0xe0 | 0xe8 => Some('→'),
        0xfc => Some('✓'),
        _ => None,
    };
    found.unwrap_or('■')
}
