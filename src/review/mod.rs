//! From the document as read to the document as printed: changes, added comments, filters and numbers.

mod changes;
mod filter;
mod quotes;
mod ranges;

pub use self::changes::keeps;
pub use self::quotes::excerpts;
use crate::diagnostic::Result;
use crate::document::Document;
use crate::read::{Context, list};
use crate::source::Source;

pub fn prepare(document: &mut Document, source: &Source, context: &Context) -> Result<()> {
    changes::apply(document, context.template.changes);
    let mut entries = Vec::new();
    for input in &source.lists {
        entries.extend(list::read(&input.bytes(context.files)?, &input.name(), context)?);
    }
    quotes::attach(document, entries, context.warnings);
    filter::apply(document, &context.template.notes, context.warnings);
    ranges::settle(document);
    if context.template.notes.anonymize.0 {
        filter::anonymize(document);
    }
    Ok(())
}
