//! What the printers of text have in common: names, headings, and the fields before a line.

use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, PathBuf};

use super::hyperlink::{LINK_END, link_path};
use super::layout::Layout;
use super::output::Output;
use super::palette::Palette;
use crate::search::{Input, Role};

pub struct Page {
    pub out: Output,
    pub layout: Layout,
    pub palette: Palette,
    name: Vec<u8>,
    pub shows_name: bool,
    target: Target,
    /// What numbers are padded to.
    number_width: usize,
}

/// What the input's links lead to. Most inputs have no output, so it is worked out late.
enum Target {
    Nowhere,
    Path(PathBuf),
    Encoded(Vec<u8>),
}

/// What the fields before a line or a match say.
#[derive(Clone, Copy)]
pub struct Fields {
    pub role: Role,
    pub number: u64,
    pub column: Option<usize>,
    pub offset: u64,
}

impl Page {
    pub fn new(out: Output, layout: Layout, palette: Palette) -> Page {
        let (name, target) = (Vec::new(), Target::Nowhere);
        Page { out, layout, palette, name, shows_name: false, target, number_width: 0 }
    }

    pub fn begin(&mut self, input: &Input<'_>) {
        let layout = &self.layout;
        input.name.clone_into(&mut self.name);
        if let Some(separator) = layout.path_separator {
            let old = self.name.iter_mut().filter(|it| [b'/', MAIN_SEPARATOR as u8].contains(it));
            old.for_each(|byte| *byte = separator);
        }
        self.shows_name = layout.shows_names.unwrap_or(input.is_one_of_many);
        let linked = input.path.filter(|_| layout.links.is_some());
        self.target = linked.map_or(Target::Nowhere, |path| Target::Path(path.into()));
        if layout.initial_tab {
            // Wide enough for any number that the input could bring.
            let largest =
                input.size.map_or(i64::MAX as u64, |size| size + u64::from(layout.numbers));
            self.number_width = largest.to_string().len();
        }
    }

    pub fn has_heading(&self) -> bool {
        self.shows_name && self.layout.headings
    }

    /// Whether anything is printed for an input besides its lines.
    pub fn has_fields(&self) -> bool {
        self.shows_name || self.layout.numbers || self.layout.offsets
    }

    pub fn name(&mut self) -> io::Result<()> {
        let is_linked = self.start_link(None, None)?;
        self.out.painted(&self.palette.name, &self.name)?;
        self.end_link(is_linked)
    }

    /// Prints the name and then `after`, or NUL if that is asked for.
    pub fn name_and(&mut self, after: &[u8]) -> io::Result<()> {
        self.name()?;
        self.out.write_all(if self.layout.names_end_in_nul { b"\0" } else { after })
    }

    /// Prints the name before a count.
    pub fn name_as_field(&mut self) -> io::Result<()> {
        self.name()?;
        match self.layout.names_end_in_nul {
            true => self.out.write_all(b"\0"),
            false => self.out.painted(&self.palette.separator, b":"),
        }
    }

    #[inline]
    pub fn fields(&mut self, fields: Fields) -> io::Result<()> {
        let Fields { role, number, column, offset } = fields;
        let is_named = self.shows_name && !self.layout.headings;
        let is_linked = match &self.layout.links {
            Some(links) if is_named || self.shows_name && links.format.has_line() => {
                self.start_link(self.layout.numbers.then_some(number), column)?
            }
            _ => false,
        };
        let Page { out, layout, palette, name, number_width, .. } = self;
        let separator = layout.separator(role);
        // The last separator comes after the link has ended.
        let mut owed = None;
        if is_named {
            out.painted(&palette.name, name)?;
            owed = Some(if layout.names_end_in_nul { None } else { Some(separator) });
        }
        let pay = |out: &mut Output, owed: Option<Option<&[u8]>>| match owed {
            None => Ok(()),
            Some(None) => out.write_all(b"\0"),
            Some(Some(separator)) => out.painted(&palette.separator, separator),
        };
        let numbers = [
            (layout.numbers.then_some(number), &palette.number),
            (column.filter(|_| layout.columns).map(|it| it as u64), &palette.column),
            (layout.offsets.then_some(offset), &palette.offset),
        ];
        for (value, paint) in numbers {
            let Some(value) = value else { continue };
            pay(out, owed.replace(Some(separator)))?;
            match *number_width {
                0 => out.painted(paint, itoa::Buffer::new().format(value).as_bytes())?,
                width => out.painted(paint, format!("{value:width$}").as_bytes())?,
            }
        }
        if is_linked {
            out.aside(LINK_END)?;
        }
        pay(out, owed)
    }

    /// Gives whether there is a link to end.
    fn start_link(&mut self, line: Option<u64>, column: Option<usize>) -> io::Result<bool> {
        if let Target::Path(path) = &self.target {
            self.target = link_path(path).map_or(Target::Nowhere, Target::Encoded);
        }
        let (Some(links), Target::Encoded(path)) = (&self.layout.links, &self.target) else {
            return Ok(false);
        };
        self.out.aside(&links.start(path, line, column)).map(|()| true)
    }

    fn end_link(&mut self, is_linked: bool) -> io::Result<()> {
        if is_linked { self.out.aside(LINK_END) } else { Ok(()) }
    }
}
