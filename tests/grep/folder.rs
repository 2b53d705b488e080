//! A scratch folder to run the program in.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::thread;

use tempfile::TempDir;

pub const RXMATCH: &str = env!("CARGO_BIN_EXE_rxmatch");

/// A folder with links to the program named `grep`, `egrep`, `fgrep` and `rg`.
pub fn links() -> PathBuf {
    let folder = Path::new(RXMATCH).with_file_name("grep-links");
    fs::create_dir_all(&folder).unwrap();
    for name in ["grep", "egrep", "fgrep", "rg"] {
        // Another test may have made it.
        _ = symlink("../rxmatch", folder.join(name));
    }
    folder
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    pub fn with(self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Folder {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("LC_ALL", "C.UTF-8")
            .env("HOME", self.path(".home"))
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .env("RXMATCH", RXMATCH);
        let of_git = [
            "GIT_CONFIG_COUNT",
            "GIT_CONFIG_GLOBAL",
            "GIT_CONFIG_PARAMETERS",
            "GIT_DIR",
            "GIT_INDEX_FILE",
            "XDG_CONFIG_HOME",
        ];
        for name in
            ["GREP_COLOR", "GREP_COLORS", "NO_COLOR", "POSIXLY_CORRECT", "RIPGREP_CONFIG_PATH"]
                .iter()
                .chain(&of_git)
        {
            command.env_remove(name);
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[impl AsRef<OsStr>]) -> Run {
        Run::of(&mut self.command(RXMATCH, arguments), b"")
    }

    /// Runs the program as `rg`, with nothing on standard input.
    pub fn rg(&self, arguments: &[impl AsRef<OsStr>]) -> Run {
        Run::of(self.command(links().join("rg"), arguments).stdin(Stdio::null()), b"")
    }

    /// Runs a script in which `$RXMATCH` is the program.
    pub fn shell(&self, script: &str) -> Run {
        Run::of(&mut self.command("sh", &["-c", script]), b"")
    }

    /// Runs a script in which `grep`, `egrep`, `fgrep` and `rg` are the program too.
    pub fn shell_with_links(&self, script: &str) -> Run {
        let path = format!("{}:{}", links().display(), std::env::var("PATH").unwrap());
        Run::of(self.command("sh", &["-c", script]).env("PATH", path), b"")
    }
}

/// Runs the program on a pipe.
pub fn piped(arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Run {
    Run::of(&mut Folder::new().command(RXMATCH, arguments), input.as_ref())
}

pub struct Run {
    pub stdout: Vec<u8>,
    pub stderr: String,
    pub status: i32,
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Run {
        let mut child = command.spawn().unwrap();
        let stdin = child.stdin.take();
        let Output { stdout, stderr, status } = thread::scope(|scope| {
            // The program may well end before it has read everything.
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input)));
            child.wait_with_output().unwrap()
        });
        let stderr = String::from_utf8_lossy(&stderr).into_owned();
        Run {
            stdout,
            status: status.code().unwrap_or_else(|| panic!("{status}: {stderr}")),
            stderr,
        }
    }

    #[track_caller]
    pub fn gives(&self, status: i32, stdout: impl AsRef<[u8]>, stderr: &str) {
        let show = |bytes: &[u8]| bytes.escape_ascii().to_string();
        assert_eq!(
            (self.status, show(&self.stdout), &*self.stderr),
            (status, show(stdout.as_ref()), stderr)
        );
    }

    #[track_caller]
    pub fn prints(&self, stdout: impl AsRef<[u8]>) {
        self.gives(0, stdout, "");
    }

    #[track_caller]
    pub fn finds_nothing(&self) {
        self.gives(1, "", "");
    }

    /// It printed nothing but a message that has `words` in it.
    #[track_caller]
    pub fn says(&self, status: i32, words: &str) {
        assert!(self.stderr.contains(words), "{words:?} is not in {:?}", self.stderr);
        self.gives(status, "", &self.stderr);
    }
}
