//! Tables. The lines of a row's cells share baselines, so leaders pass between them and pages may end there.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Column, Line, Typesetter};
use crate::document::{Align, Block, Cell, Role, Table, each_paragraph};
use crate::scene::Color;

/// A table whose columns would be narrower than this, in em, is cut into several.
const NARROWEST: f64 = 2.6;
/// A row of up to this many lines stays on one page.
const SHORT_ROW: usize = 5;

/// Each cell of a row with its first column.
fn placed(row: &[Cell]) -> impl Iterator<Item = (usize, &Cell)> {
    row.iter().scan(0, |next, cell| Some((std::mem::replace(next, *next + cell.columns), cell)))
}

impl Typesetter<'_> {
    pub(super) fn table(&self, table: &Table, column: &Column) -> Vec<Line> {
        let count = table.rows.iter().map(|row| row.iter().map(|cell| cell.columns).sum()).max().unwrap_or(0);
        let factor = if column.flat {
            1.0
        } else if count > 6 {
            0.8
        } else {
            0.9
        };
        let column = Column { align: Align::Start, flat: true, ..column.scaled(factor) };
        let most = ((column.width / (NARROWEST * column.size)) as usize).max(1);
        let mut lines = Vec::new();
        for first in (0..count).step_by(most) {
            let start = lines.len();
            lines.extend(self.columns(table, first..count.min(first + most), &column));
            lines[start].gap = column.leading;
        }
        lines
    }

    fn columns(&self, table: &Table, range: std::ops::Range<usize>, column: &Column) -> Vec<Line> {
        let gutter = (1.2 * column.size).min(0.25 * column.width / range.len() as f64);
        let cells = |index: usize| {
            let own = placed(&table.rows[index]).filter(|(at, _)| range.contains(at));
            own.map(|(at, cell)| (at - range.start, (at + cell.columns).min(range.end) - range.start, cell))
        };
        let cell_column = |index: usize| Column { bold: index < table.header, ..*column };
        let measure = |mut extents: Vec<(f64, f64)>, index: usize| {
            for (from, to, cell) in cells(index) {
                each_paragraph(&cell.blocks, &mut |role, inlines| {
                    let (least, most) = self.extent(inlines, &self.styled(role, &cell_column(index)));
                    // Lists and code are indented.
                    let extra = if matches!(*cell.blocks, [Block::Text(Role::Body | Role::Display, _)]) {
                        0.05
                    } else {
                        1.6 * column.size
                    };
                    let share = |width: f64| (width + extra) / (to - from) as f64;
                    extents[from..to].iter_mut().for_each(|e| *e = (e.0.max(share(least)), e.1.max(share(most))));
                });
            }
            extents
        };
        let empty = || vec![(column.size, 2.0 * column.size); range.len()];
        let widest = |a: Vec<(f64, f64)>, b: Vec<(f64, f64)>| {
            a.iter().zip(b).map(|(a, b)| (a.0.max(b.0), a.1.max(b.1))).collect()
        };
        let extents = (0..table.rows.len()).into_par_iter().fold(empty, measure).reduce(empty, widest);
        let mut edges = vec![column.x];
        for width in widths(&extents, column.width - gutter * (range.len() - 1) as f64) {
            edges.push(edges[edges.len() - 1] + width + gutter);
        }

        let row = |index: usize| {
            let set = |(from, to, cell): (usize, usize, &Cell)| {
                let align = table.aligns.get(range.start + from).copied().unwrap_or(Align::Start);
                let own =
                    Column { x: edges[from], width: edges[to] - gutter - edges[from], align, ..cell_column(index) };
                self.blocks(&cell.blocks, &own).into_iter()
            };
            let mut cells: Vec<_> = cells(index).map(set).collect();
            let count = cells.iter().map(ExactSizeIterator::len).max().unwrap_or(0);
            let line = |at: usize| {
                let keep =
                    index < table.header || (at + 1 < count && (count <= SHORT_ROW || at == 0 || at + 2 == count));
                Line { keep, ..Line::joined(cells.iter_mut().filter_map(Iterator::next)) }
            };
            (0..count).map(line).collect::<Vec<Line>>()
        };
        let rows: Vec<Vec<Line>> = (0..table.rows.len()).into_par_iter().map(row).collect();
        ruled(rows, table.header, column, edges[range.len()] - gutter)
    }
}

/// Narrow columns get all that they can use, and wide ones share the rest. Words break only if they must.
fn widths(extents: &[(f64, f64)], room: f64) -> Vec<f64> {
    let words_fit = extents.iter().map(|extent| extent.0).sum::<f64>() <= room;
    let capped = |cap: f64| {
        extents.iter().map(move |&(word, line)| if words_fit { line.min(cap).max(word) } else { word.min(cap) })
    };
    let (mut low, mut high) = (0.0, room + 1.0);
    for _ in 0..40 {
        let cap = (low + high) / 2.0;
        if capped(cap).sum::<f64>() <= room { low = cap } else { high = cap }
    }
    capped(low).collect()
}

/// Strong rules above and below, a thin one under the header, and hairlines where rows wrap.
fn ruled(rows: Vec<Vec<Line>>, header_rows: usize, column: &Column, right: f64) -> Vec<Line> {
    let pad = 0.18 * column.size;
    let rule =
        |thickness: f64, color: Color| Line { gap: pad, keep: true, ..Line::rule(column.x, right, thickness, color) };
    let wraps = rows.iter().any(|row| row.len() > 1);
    let (mut lines, mut header) = (vec![rule(0.7, column.color)], None);
    for (index, mut row) in rows.into_iter().enumerate().filter(|(_, row)| !row.is_empty()) {
        if index == header_rows && index > 0 {
            lines.push(rule(0.4, column.color));
            let fits = lines.iter().map(|line| line.gap + line.height()).sum::<f64>() < column.max_height / 4.0;
            let copy = |line: &Line| Arc::new(Line { footnotes: Vec::new(), spans: Vec::new(), ..line.clone() });
            header = fits.then(|| lines.iter().map(copy).collect::<Arc<[_]>>());
        } else if index > 0 && wraps {
            // A page ends after the hairline, so that the next does not start with one.
            let keep = lines.last_mut().is_some_and(|last| std::mem::replace(&mut last.keep, true));
            lines.push(Line { keep, ..rule(0.25, Color::grey(190)) });
        }
        row[0].gap = pad;
        lines.extend(row.into_iter().map(|line| Line { header: header.clone(), ..line }));
    }
    lines.last_mut().into_iter().for_each(|last| last.keep = true);
    lines.push(Line { keep: false, ..rule(0.7, column.color) });
    lines
}
