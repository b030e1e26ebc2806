//! Where results go: standard output, a device, or a file that is replaced all at once.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Seek, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use super::failure::cannot;
use super::progress;

pub struct Output {
    writer: BufWriter<File>,
    /// The file to replace at the end. Until then `writer` is a file with no name, so that no
    /// ending, not even a kill, leaves anything behind.
    target: Option<PathBuf>,
    terminal: bool,
    /// "write NAME", for messages.
    action: String,
}

impl Output {
    /// Fails now if `path` cannot be written. `None` and `-` mean standard output.
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let path = path.filter(|&path| path != "-");
        let action = path.map_or("write the output".into(), |p| format!("write {}", p.display()));
        let opened = path.map_or_else(|| Ok((standard_output()?, None)), open_path);
        let (file, target) = opened.map_err(|error| cannot(&action, &error))?;
        Ok(Self { terminal: file.is_terminal(), writer: BufWriter::new(file), target, action })
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal
    }

    /// Makes what was written final.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        let Some(target) = &self.target else { return Ok(()) };
        replace(target, self.writer.get_mut(), &self.action)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = if self.terminal {
            progress::aside(|| self.writer.get_mut().write_all(bytes))
        } else {
            self.writer.write_all(bytes)
        };
        written.map(|()| bytes.len()).map_err(|error| cannot(&self.action, &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| cannot(&self.action, &error))
    }
}

fn standard_output() -> io::Result<File> {
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}

/// The file to write into, and the path that it is to replace, if any.
fn open_path(path: &Path) -> io::Result<(File, Option<PathBuf>)> {
    let existing = match fs::metadata(path) {
        Ok(existing) => Some(existing),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    if let Some(existing) = existing {
        let stdout = standard_output()?;
        if identity(&stdout.metadata()?) == identity(&existing) {
            return Ok((stdout, None));
        }
        // A rename would ignore the file's own permissions, so they are tried here.
        let file = File::options().append(true).open(path)?;
        if !existing.is_file() || names_a_descriptor(&target) {
            return Ok((file, None));
        }
    } else if target.file_name().is_none() || target.to_string_lossy().ends_with('/') {
        return Err(ErrorKind::IsADirectory.into());
    }
    Ok((tempfile::tempfile_in(folder(&target).canonicalize()?)?, Some(target)))
}

fn identity(file: &Metadata) -> (u64, u64) {
    (file.dev(), file.ino())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|&parent| parent != "").unwrap_or(Path::new("."))
}

/// Whether this is a name like `/dev/fd/3` for a file that the caller holds open.
fn names_a_descriptor(path: &Path) -> bool {
    let folder = folder(path).canonicalize().unwrap_or_default();
    folder.starts_with("/proc") || folder == Path::new("/dev/fd")
}

/// Where a chain of symbolic links ends, even if nothing is there yet.
fn follow_links(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..LONGEST_CHAIN {
        match fs::read_link(&path) {
            Ok(next) if !names_a_descriptor(&path) => path = folder(&path).join(next),
            _ => break,
        }
    }
    path
}

fn replace(target: &Path, content: &mut File, action: &str) -> io::Result<()> {
    let copy = named_copy(target, content).map_err(|error| cannot(action, &error))?;
    let Err(refusal) = copy.persist(target) else { return Ok(()) };
    // The result may have taken hours.
    let (_, kept) = refusal.file.keep()?;
    let error = cannot(action, &refusal.error);
    Err(io::Error::other(format!("{error}; the result is in {}", kept.display())))
}

/// A copy of `content` beside `target`, with the owner and the permissions that `target` has.
fn named_copy(target: &Path, content: &mut File) -> io::Result<tempfile::NamedTempFile> {
    // Stopping in the moment that is left would strand the copy, so these signals now do nothing.
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        signal_hook::flag::register(signal, Arc::default())?;
    }
    let mut copy = tempfile::Builder::new()
        .prefix(".kempner-")
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder(target))?;
    if let Ok(old) = fs::metadata(target) {
        // Only root may give a file away, and some file systems keep no permissions.
        let _ = fchown(&copy, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(&copy, None, Some(old.gid())));
        let _ = copy.as_file().set_permissions(old.permissions());
    }
    content.rewind()?;
    io::copy(content, copy.as_file_mut())?;
    copy.as_file().sync_all()?;
    Ok(copy)
}
