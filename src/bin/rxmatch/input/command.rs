//! Reads what another program makes of a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread::{self, JoinHandle};

use super::Reader;
use crate::program;

/// How much of what a failing program says is repeated.
const LONGEST_COMPLAINT: u64 = 16 << 10;

/// The output of `program PATH`, which also has the file as its standard input.
pub fn preprocessed(program: &Path, path: &Path, file: File) -> io::Result<Reader> {
    // A name that was found in a directory must not pass for one of the program's flags.
    let is_like_flag = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    let path = if is_like_flag { &Path::new(".").join(path) } else { path };
    Ok(Box::new(Running::start(Command::new(program).arg(path).stdin(file))?))
}

/// The output of a program that is fed `source`.
pub(super) fn filtered(
    program: &str,
    arguments: &[&str],
    mut source: impl Read + Send + 'static,
) -> io::Result<Reader> {
    let mut running = Running::start(Command::new(program).args(arguments).stdin(Stdio::piped()))?;
    if let Some(mut stdin) = running.child.stdin.take() {
        // If this fails, the program finds its input cut short and says so.
        thread::Builder::new().spawn(move || io::copy(&mut source, &mut stdin))?;
    }
    Ok(Box::new(running))
}

struct Running {
    name: String,
    child: Child,
    stdout: ChildStdout,
    /// Reads standard error meanwhile, since the program would stop if that pipe filled up.
    listener: Option<JoinHandle<Vec<u8>>>,
}

impl Running {
    fn start(command: &mut Command) -> io::Result<Running> {
        let name = command.get_program().to_string_lossy().into_owned();
        let mut child =
            command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().map_err(|error| {
                io::Error::other(format!("`{name}` could not start: {}", program::describe(&error)))
            })?;
        let (Some(stdout), Some(mut stderr)) = (child.stdout.take(), child.stderr.take()) else {
            return Err(io::Error::other(format!("`{name}` has no output")));
        };
        let mut running = Running { name, child, stdout, listener: None };
        running.listener = Some(thread::Builder::new().spawn(move || {
            let mut complaint = Vec::new();
            _ = stderr.by_ref().take(LONGEST_COMPLAINT).read_to_end(&mut complaint);
            _ = io::copy(&mut stderr, &mut io::sink());
            complaint
        })?);
        Ok(running)
    }

    fn finish(&mut self) -> io::Result<()> {
        let status = self.child.wait()?;
        if status.success() {
            return Ok(());
        }
        let complaint = self.listener.take().and_then(|it| it.join().ok()).unwrap_or_default();
        let complaint = String::from_utf8_lossy(complaint.trim_ascii());
        let colon = if complaint.is_empty() { "" } else { ": " };
        Err(io::Error::other(format!("`{}` failed ({status}){colon}{complaint}", self.name)))
    }
}

impl Read for Running {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match self.stdout.read(room)? {
            0 if !room.is_empty() => self.finish().map(|()| 0),
            count => Ok(count),
        }
    }
}

/// The search may have seen enough before the program is done.
impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
