//! The command line.

use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueEnum};
use rxmatch::automata::{Alphabet, Construction, Format, Labels, Limits, Notation};

const OPERANDS: &str = "\
An operand is a pattern, which stands for the strings that it matches whole; or @FILE, a machine
as a transition table, CSV, a list of moves, a grammar, JSON, DOT or JFLAP's .jff; or @- for
standard input.

The exit status is 0 for success or yes, 1 for no, and 2 for an error.

Examples:
  rxfa equiv '(a|b)*' '(a*b*)*'
  rxfa min --alphabet 01 '.*1..' --format svg > third.svg
  rxfa nfa --textbook '(ab∪a)*' --construction sipser --steps
  rxfa complement @machine.jff | rxfa regex @-
  rxfa mark --textbook --alphabet 01 'Σ*1' answers/ --format csv";

/// Build, combine, compare and draw finite automata, and turn them into short patterns.
#[derive(Parser)]
#[command(name = "rxfa", version, after_help = OPERANDS)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,

    /// How to write a machine, or the marks [default: table]
    #[arg(short, long, global = true, value_enum)]
    format: Option<FormatName>,

    /// Leave out the dead and unreachable states of the machine that is written
    #[arg(long, global = true)]
    pub trim: bool,

    /// Fix Σ: characters (01), a list (0,1,RESET) or a class ([a-z])
    #[arg(short, long, global = true, value_name = "SYMBOLS", allow_hyphen_values = true)]
    pub alphabet: Option<Alphabet>,

    /// Show the work of run, dfa, min, intersect, minus, regex, nfa --construction or --no-epsilon
    #[arg(short, long, global = true)]
    pub steps: bool,

    /// Read and write expressions with ∪ (or +), ∘, *, ε (or λ), ∅ and Σ
    #[arg(short, long, global = true)]
    pub textbook: bool,

    /// Read patterns as PCRE2 does
    #[arg(long, global = true, conflicts_with = "textbook")]
    pub perl: bool,

    /// How to read a label such as a,b or 0-9 in a file
    #[arg(long, global = true, value_enum, value_name = "READING")]
    labels: Option<Reading>,

    /// Stop a construction that needs more states than this
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().max_states)]
    max_states: usize,

    /// Stop regex if the pattern needs more characters than this
    #[arg(long, global = true, value_name = "N")]
    #[arg(default_value_t = Limits::default().max_pattern_length)]
    max_pattern_length: usize,
}

#[derive(Subcommand)]
pub enum Command {
    /// The machine as it is; for a pattern, a compact NFA
    Nfa {
        #[command(flatten)]
        operand: One,
        /// Remove the ε-moves
        #[arg(long)]
        no_epsilon: bool,
        /// Build a pattern's NFA by a textbook's rules
        #[arg(long, value_enum)]
        construction: Option<ConstructionName>,
    },
    /// The subset construction
    Dfa(One),
    /// The minimal DFA
    Min(One),
    /// The words of any operand
    Union(Many),
    /// A word of each operand in turn
    Concat(Many),
    /// The words of every operand
    Intersect(Many),
    /// The words of X that are not in Y
    Minus(Two),
    /// Any number of words of X in a row
    Star(One),
    /// The words of X backwards
    Reverse(One),
    /// The words over Σ that are not in X
    Complement(One),
    /// A short pattern for X
    Regex {
        #[command(flatten)]
        operand: One,
        /// Rip these states first, in this order (q2,q1), and print what that gives
        #[arg(long, value_name = "STATES")]
        order: Option<String>,
    },
    /// Whether X accepts each WORD
    Run {
        #[command(flatten)]
        operand: One,
        /// The input; separate whole-word symbols with spaces
        #[arg(allow_hyphen_values = true)]
        word: String,
        /// Any more; put -- before them if one begins with a hyphen
        more: Vec<String>,
    },
    /// Whether X and Y have the same words; if not, a shortest that differs
    Equiv(Two),
    /// Whether every word of X is in Y; if not, a shortest that is missing
    Subset(Two),
    /// Whether X and Y share a word; if so, a shortest
    Overlap(Two),
    /// Mark files against a reference, with a shortest counterexample for each wrong one
    Mark(Marking),
    /// Sizes, whether the language is empty or finite, and its number of words
    Info {
        #[command(flatten)]
        operand: One,
        /// Also count the words of this length
        #[arg(long, value_name = "N")]
        length: Option<usize>,
    },
    /// The first words of X, shortest first
    Words {
        #[command(flatten)]
        operand: One,
        /// How many to list
        #[arg(short = 'n', long, value_name = "N", default_value_t = 20)]
        count: usize,
    },
}

impl Command {
    /// Whether its result has every word over Σ that some operand lacks.
    pub fn depends_on_sigma(&self) -> bool {
        matches!(self, Command::Complement(_))
    }
}

#[derive(clap::Args)]
pub struct Marking {
    /// The right answer: a pattern, @FILE, or @- for standard input
    #[arg(allow_hyphen_values = true)]
    pub reference: String,
    /// Files, and folders of them
    #[arg(required = true)]
    pub answers: Vec<PathBuf>,
    /// Read a file of one line as a pattern, or under --textbook as an expression
    #[arg(long)]
    pub expressions: bool,
}

#[derive(clap::Args)]
pub struct One {
    /// A pattern, @FILE, or @- for standard input
    #[arg(allow_hyphen_values = true)]
    pub x: String,
}

#[derive(clap::Args)]
pub struct Two {
    /// A pattern, @FILE, or @- for standard input
    #[arg(allow_hyphen_values = true)]
    pub x: String,
    /// Another
    #[arg(allow_hyphen_values = true)]
    pub y: String,
}

#[derive(clap::Args)]
pub struct Many {
    /// A pattern, @FILE, or @- for standard input
    #[arg(allow_hyphen_values = true)]
    x: String,
    /// Another
    #[arg(allow_hyphen_values = true)]
    y: Option<String>,
    // If these could begin with a hyphen, they would swallow the flags that follow.
    /// Any more; put -- before them if one begins with a hyphen
    more: Vec<String>,
}

impl Many {
    pub fn all(&self) -> Vec<&str> {
        [&self.x].into_iter().chain(&self.y).chain(&self.more).map(String::as_str).collect()
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ConstructionName {
    /// Two states for a symbol, a new start for each union and star, ε-moves for each concatenation
    Sipser,
    /// One start and one accept state in every piece
    Thompson,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// A transition table
    Table,
    /// The 5-tuple
    Json,
    /// A diagram for Graphviz
    Dot,
    /// A diagram for Mermaid
    Mermaid,
    /// A finished diagram
    Svg,
    /// A file for JFLAP 7
    Jff,
    /// The diagram, as a LaTeX document
    Tikz,
    /// The table, as a LaTeX document
    Latex,
    /// For a spreadsheet; only mark writes it
    Csv,
}

#[derive(Clone, Copy, ValueEnum)]
enum Reading {
    /// a,b is a or b, and [0-9] is any digit
    Choice,
    /// a,b is three characters in a row
    Sequence,
    /// a,b and RESET are each one symbol
    Symbol,
}

impl Args {
    pub fn format(&self) -> Option<Format> {
        self.format.map(|name| match name {
            FormatName::Table | FormatName::Csv => Format::Table,
            FormatName::Json => Format::Json,
            FormatName::Dot => Format::Dot,
            FormatName::Mermaid => Format::Mermaid,
            FormatName::Svg => Format::Svg,
            FormatName::Jff => Format::Jflap,
            FormatName::Tikz => Format::Tikz,
            FormatName::Latex => Format::Latex,
        })
    }

    pub fn is_csv(&self) -> bool {
        matches!(self.format, Some(FormatName::Csv))
    }

    pub fn construction(&self) -> Option<Construction> {
        let Command::Nfa { construction, .. } = self.command else { return None };
        construction.map(|name| match name {
            ConstructionName::Sipser => Construction::Sipser,
            ConstructionName::Thompson => Construction::Thompson,
        })
    }

    pub fn labels(&self) -> Option<Labels> {
        self.labels.map(|reading| match reading {
            Reading::Choice => Labels::Choice,
            Reading::Sequence => Labels::Sequence,
            Reading::Symbol => Labels::Symbol,
        })
    }

    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.max_states = self.max_states;
        limits.max_pattern_length = self.max_pattern_length;
        limits
    }

    pub fn notation(&self) -> Notation {
        if self.textbook { Notation::Textbook } else { Notation::Pattern }
    }
}
