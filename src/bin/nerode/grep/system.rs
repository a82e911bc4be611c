//! What grep asks of the operating system beyond the portable parts of `std`.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::num::NonZero;
use std::path::Path;
use std::sync::LazyLock;

pub use self::platform::{ended_by_closed_pipe, is_mount_point, read_at, without_dot_slash};

/// Small enough that a full outbox goes past it without being copied.
const STDOUT_BUFFER: usize = 32 << 10;

/// Standard output without the line buffer that `std` puts in front of it, which would split most
/// large writes in two.
pub fn stdout() -> Box<dyn Write + Send> {
    match platform::duplicate(io::stdout()) {
        Ok(file) if !file.is_terminal() => {
            Box::new(BufWriter::with_capacity(STDOUT_BUFFER, Widening { file, is_wide: false }))
        }

        _ => Box::new(io::stdout()),
    }
}

/// A file that, if it is a pipe, is given more room once there is much to write.
struct Widening {
    file: File,
    is_wide: bool,
}

impl Write for Widening {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.len() > STDOUT_BUFFER && !std::mem::replace(&mut self.is_wide, true) {
            #[cfg(target_os = "linux")]
            widen_pipe(&self.file);
        }
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// A pipe holds 64 KiB at first. A longer write must wait for the reader to be scheduled, and the
/// other threads soon wait for the writer.
#[cfg(target_os = "linux")]
fn widen_pipe(file: &File) {
    /// Room for what a part of a large file prints, within what any user may ask for.
    const WIDTH: usize = 512 << 10;
    if rustix::pipe::fcntl_getpipe_size(file).is_ok_and(|width| width < WIDTH) {
        // A refusal only costs time.
        let _ = rustix::pipe::fcntl_setpipe_size(file, WIDTH);
    }
}

/// Opens the file at `path` for reading. If its `folder` is open, only its name is looked up.
#[cfg(target_os = "linux")]
pub fn open(path: &Path, folder: Option<&File>) -> io::Result<File> {
    use rustix::fs::{Mode, OFlags, openat};
    let (Some(folder), Some(name)) = (folder, path.file_name()) else { return File::open(path) };
    let open = || openat(folder, name, OFlags::RDONLY | OFlags::CLOEXEC, Mode::empty());
    Ok(rustix::io::retry_on_intr(open)?.into())
}

#[cfg(not(target_os = "linux"))]
pub fn open(path: &Path, _: Option<&File>) -> io::Result<File> {
    File::open(path)
}

pub fn stdin() -> io::Result<File> {
    platform::duplicate(io::stdin())
}

/// Whether standard input is a file, a pipe or a socket, and not a terminal or `/dev/null`.
pub fn stdin_has_data() -> bool {
    stdin().is_ok_and(|file| !file.is_terminal() && platform::carries_data(&file))
}

/// The threads to use when the user has not said.
pub fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZero::get));
    *CORES
}

/// Runs `work` on this thread and on up to `threads - 1` more. A thread that the
/// system refuses is done without, so the work must be shared out as it goes.
pub fn on_threads(threads: usize, work: impl Fn() + Sync) {
    let home = Core::current();
    let work_elsewhere = || {
        home.leave();
        work();
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            if std::thread::Builder::new().spawn_scoped(scope, work_elsewhere).is_err() {
                break;
            }
            // If the new thread has been queued behind this one, this lets it leave.
            std::thread::yield_now();
        }
        work();
    });
}

/// The core on which a thread runs. Linux often starts a thread on its parent's core, though
/// another is idle, and moves it only at a later tick. Many searches are over by then.
#[derive(Clone, Copy)]
struct Core(#[cfg(target_os = "linux")] usize);

#[cfg(target_os = "linux")]
impl Core {
    fn current() -> Self {
        Core(rustix::thread::sched_getcpu())
    }

    /// Moves this thread to another core if it is on this one. It is then free to move again.
    fn leave(self) {
        use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
        if Self::current().0 == self.0
            && self.0 < CpuSet::MAX_CPU
            && let Ok(allowed) = sched_getaffinity(None)
        {
            let mut others = allowed;
            others.unset(self.0);
            // A refusal, as when no other core is allowed, only costs time.
            let _ =
                sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
        }
    }
}

#[cfg(not(target_os = "linux"))]
impl Core {
    fn current() -> Self {
        Core()
    }

    fn leave(self) {}
}

/// The regular file that standard output goes to, as it was before anything was printed.
pub struct OutputFile(Metadata);

impl OutputFile {
    pub fn find() -> Option<OutputFile> {
        let metadata = platform::duplicate(io::stdout()).ok()?.metadata().ok()?;
        metadata.is_file().then_some(OutputFile(metadata))
    }

    /// If `input` is this very file, the length that it had.
    pub fn length_if_same(&self, input: &Metadata) -> Option<u64> {
        platform::same_file(&self.0, input).then_some(self.0.len())
    }

    /// Whether it is the file at `path`, which its folder lists with that `inode`.
    #[cfg(target_os = "linux")]
    pub fn is_at(&self, path: &Path, inode: u64) -> bool {
        inode == std::os::unix::fs::MetadataExt::ino(&self.0)
            && path.metadata().is_ok_and(|metadata| platform::same_file(&self.0, &metadata))
    }
}

#[cfg(unix)]
mod platform {
    use std::ffi::OsStr;
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::{FileExt, FileTypeExt, MetadataExt};
    use std::os::unix::process::ExitStatusExt;
    use std::path::Path;
    use std::process::ExitStatus;

    /// Whether `SIGPIPE` ended a program, or the last one that a shell ran.
    pub fn ended_by_closed_pipe(status: ExitStatus) -> bool {
        const SIGPIPE: i32 = 13;
        status.signal() == Some(SIGPIPE) || status.code() == Some(128 + SIGPIPE)
    }

    /// Whether `folder` is on another device than the folder that lists it.
    pub fn is_mount_point(folder: &Path) -> bool {
        let device = |path: &Path| path.metadata().ok().map(|metadata| metadata.dev());
        folder.parent().is_some_and(|parent| device(parent) != device(folder))
    }

    pub fn without_dot_slash(path: &Path) -> &Path {
        let rest = path.as_os_str().as_bytes().strip_prefix(b"./");
        rest.map_or(path, |rest| Path::new(OsStr::from_bytes(rest)))
    }

    pub fn duplicate(stream: impl AsFd) -> io::Result<File> {
        stream.as_fd().try_clone_to_owned().map(File::from)
    }

    pub fn carries_data(file: &File) -> bool {
        let kind = file.metadata().map(|metadata| metadata.file_type());
        kind.is_ok_and(|kind| kind.is_file() || kind.is_fifo() || kind.is_socket())
    }

    pub fn same_file(a: &Metadata, b: &Metadata) -> bool {
        (a.dev(), a.ino()) == (b.dev(), b.ino())
    }

    /// Reads at `offset`, which several threads may do at once.
    pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        file.read_at(buffer, offset)
    }
}

#[cfg(windows)]
mod platform {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::windows::fs::FileExt;
    use std::os::windows::io::AsHandle;
    use std::path::Path;
    use std::process::ExitStatus;

    /// No signal tells of a closed pipe here.
    pub fn ended_by_closed_pipe(_: ExitStatus) -> bool {
        false
    }

    /// Stable `std` gives no volume's number here.
    pub fn is_mount_point(_: &Path) -> bool {
        false
    }

    pub fn without_dot_slash(path: &Path) -> &Path {
        path.strip_prefix("./").unwrap_or(path)
    }

    pub fn duplicate(stream: impl AsHandle) -> io::Result<File> {
        stream.as_handle().try_clone_to_owned().map(File::from)
    }

    /// Asking `NUL` for its metadata fails.
    pub fn carries_data(file: &File) -> bool {
        file.metadata().is_ok()
    }

    /// Stable `std` gives no file identity here. Times are kept to 100 ns, and a wrong "same" only
    /// stops reading at a length that the two files share.
    pub fn same_file(a: &Metadata, b: &Metadata) -> bool {
        a.len() == b.len() && a.created().ok() == b.created().ok()
    }

    /// Reads at `offset`, which several threads may do at once.
    pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        file.seek_read(buffer, offset)
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use rustix::thread::sched_getaffinity;

    #[test]
    fn a_thread_that_leaves_a_core_may_come_back() {
        let allowed = sched_getaffinity(None).unwrap();
        super::Core::current().leave();
        assert_eq!(sched_getaffinity(None).unwrap(), allowed);
    }
}
