//! Lines and comments.

pub(super) const WIDTH: usize = 100;

/// Breaks text at spaces.
pub(super) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width.max(40) => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Text as `//` comments that nothing can leave. A backslash or the trigraph `??/` would continue
/// a C comment on the next line, and other characters can end a line or reorder its display.
pub(super) fn commented(text: &str, width: usize) -> Vec<String> {
    let mut safe = String::new();
    for c in text.chars() {
        let plain = c.is_ascii_graphic() || c.is_alphanumeric() || " ·²³−–×√≤≥≠∞…±".contains(c);
        if !plain || c == '\\' || (c == '?' && safe.ends_with('?')) {
            safe += &format!("<U+{:04X}>", u32::from(c));
        } else {
            safe.push(c);
        }
    }
    let lines = wrapped(&safe, width.saturating_sub(3));
    lines.iter().map(|line| format!("// {line}").trim_end().to_owned()).collect()
}
