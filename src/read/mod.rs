//! From files to a document. The format is told from the content.

pub mod callouts;
pub mod date;
pub mod decode;
mod docx;
pub mod files;
pub mod graph;
pub mod list;
mod markdown;
pub mod pdf;
pub mod picture;
mod records;
mod signature;
mod xml;
pub mod yaml;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use encoding_rs::Encoding;
use rustc_hash::FxHashMap;

use self::files::Files;
use self::markdown::FrontMatter;
use crate::diagnostic::{Diagnostic, Result, Warnings};
use crate::document::Document;
use crate::limits;
use crate::picture::Picture;
use crate::settings::{Layer, Settings, Template};
use crate::source::{Input, Source};

/// What every reader needs.
pub struct Context<'a> {
    pub template: Arc<Template>,
    pub files: &'a Files,
    pub warnings: &'a Warnings,
    pub encoding: Option<&'static Encoding>,
    pictures: Mutex<FxHashMap<PathBuf, Picture>>,
}

impl<'a> Context<'a> {
    pub fn new(template: Arc<Template>, source: &Source, files: &'a Files, warnings: &'a Warnings) -> Self {
        Self { template, files, warnings, encoding: source.encoding, pictures: Mutex::default() }
    }

    fn pictures(&self) -> MutexGuard<'_, FxHashMap<PathBuf, Picture>> {
        self.pictures.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The text of a list or a graph.
    pub fn text(&self, bytes: &[u8], name: &str) -> Result<String> {
        Ok(decode::unfenced(&decode::text(bytes, name, self.encoding, self.warnings)?).to_owned())
    }
}

enum Content {
    Markdown(String, FrontMatter),
    Docx(Vec<u8>),
    Pdf(Vec<u8>),
}

fn content(input: &Input, source: &Source, files: &Files, warnings: &Warnings) -> Result<Content> {
    let (bytes, name) = (input.bytes(files)?, input.name());
    let refuse = |message: &str, help: &str| Err(Diagnostic::new(message, help).in_file(&name));
    // Mail programs put a few lines before a PDF's header, which prose about PDFs never ends with a trailer.
    let has = |part: &[u8], word: &[u8]| part.windows(word.len()).any(|own| own == word);
    let ends = (&bytes[..bytes.len().min(1024)], &bytes[bytes.len().saturating_sub(1024)..]);
    match bytes.as_slice() {
        [b'P', b'K', 3 | 5, 4 | 6, ..] => Ok(Content::Docx(bytes)),
        [0xd0, 0xcf, 0x11, 0xe0, ..] if has(&bytes, b"E\0n\0c\0r\0y\0p\0t\0") => {
            refuse("this Word file is encrypted", "open it in Word, remove the password and save it again")
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            refuse("this is a legacy .doc file, or an encrypted one", "save it as .docx, with no password")
        }
        [b'{', b'\\', b'r', b't', b'f', ..] => refuse("this is an RTF file", "save it as .docx"),
        _ if bytes.starts_with(b"%PDF-") || (has(ends.0, b"%PDF-") && has(ends.1, b"startxref")) => {
            Ok(Content::Pdf(bytes))
        }
        _ => {
            let text = decode::text(&bytes, &name, source.encoding, warnings)?;
            if text.len() > limits::MARKDOWN_BYTES || text.lines().count() > limits::MARKDOWN_LINES {
                let (bytes, lines) = (limits::megabytes(limits::MARKDOWN_BYTES), limits::MARKDOWN_LINES);
                return refuse(&format!("the text is larger than {bytes} or {lines} lines"), "print it in parts");
            }
            if name.to_lowercase().ends_with(".svg") && text.contains("<svg") {
                return refuse("this is a drawing, not a document", "label it with `postil figure`");
            }
            let front = FrontMatter::read(&text, &name, warnings)?;
            Ok(Content::Markdown(text, front))
        }
    }
}

/// Reads all the inputs into one document, under the settings that its front matter leads to.
pub fn document<'a>(
    source: &Source,
    settings: &Settings,
    files: &'a Files,
    warnings: &'a Warnings,
) -> Result<(Document, Context<'a>)> {
    let contents =
        source.inputs.iter().map(|input| content(input, source, files, warnings)).collect::<Result<Vec<_>>>()?;
    let mut front_matter = None;
    for (input, content) in source.inputs.iter().zip(&contents) {
        if let (Content::Markdown(text, front), None) = (content, &front_matter) {
            let origin = Some((input.name(), text[..front.end].to_owned()));
            front_matter =
                front.settings(&input.name())?.map(|keys| Layer { keys, origin, folder: Some(input.folder().into()) });
        }
    }
    if contents.iter().all(|content| matches!(content, Content::Markdown(text, _) if text.trim().is_empty())) {
        return Err(
            Diagnostic::new("the input is empty", "give a file with some text in it").in_file(&source.inputs[0].name())
        );
    }
    let context = Context::new(settings.resolve(front_matter, files, warnings)?, source, files, warnings);
    let mut document = Document::default();
    for (input, content) in source.inputs.iter().zip(contents) {
        let (name, folder): (_, &Path) = (input.name(), input.folder());
        match content {
            Content::Markdown(text, front) => markdown::read(&text, &front, &name, folder, &context, &mut document)?,
            Content::Docx(bytes) => {
                docx::read(&bytes, &name, &context, &mut document).map_err(|error| error.in_file(&name))?
            }
            Content::Pdf(bytes) => {
                pdf::read(bytes, &name, &context, &mut document).map_err(|error| error.in_file(&name))?
            }
        }
        if !document.pages.is_empty() && !document.blocks.is_empty() {
            return Err(
                Diagnostic::new("a PDF cannot be joined with text", "render the two on their own").in_file(&name)
            );
        }
    }
    Ok((document, context))
}

/// The comment that starts a thread. Where replies name each other in a circle, each stands alone.
fn thread_root(start: usize, parent: impl Fn(usize) -> Option<usize>) -> usize {
    std::iter::successors(Some(start), |&at| parent(at)).take(1000).find(|&at| parent(at).is_none()).unwrap_or(start)
}
