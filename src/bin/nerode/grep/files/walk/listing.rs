//! A folder goes in, and the names of its files and folders come out, in the system's order.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustix::fs::{AtFlags, FileType, Mode, OFlags, RawDir};
use rustix::io::{Errno, retry_on_intr};

/// The room for one read of a folder: about a thousand entries.
pub const READ: usize = 32 << 10;

#[derive(Default)]
pub struct Listing {
    names: Vec<u8>,
    entries: Vec<(Range<usize>, FileType, u64)>,
}

pub struct Entry<'a> {
    pub name: &'a OsStr,
    /// A symbolic link is not followed.
    pub kind: FileType,
    pub inode: u64,
}

pub fn open(path: &Path) -> io::Result<File> {
    let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
    Ok(retry_on_intr(|| rustix::fs::open(path, flags, Mode::empty()))?.into())
}

impl Listing {
    /// Reads `folder`. What cannot be read goes to `fail`, with its name unless it is the folder.
    pub fn read(
        folder: &File,
        room: &mut [MaybeUninit<u8>],
        fail: impl Fn(Option<&OsStr>, io::Error),
    ) -> Listing {
        let (mut listing, mut source) = (Listing::default(), RawDir::new(folder, room));
        while let Some(entry) = source.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(Errno::INTR) => continue,
                // The folder has been removed since it was opened.
                Err(Errno::NOENT) => break,
                Err(error) => {
                    fail(None, error.into());
                    break;
                }
            };
            let name = entry.file_name().to_bytes();
            // Some file systems leave the kind out.
            let kind = match entry.file_type() {
                _ if name == b"." || name == b".." => continue,
                FileType::Unknown => rustix::fs::statat(folder, name, AtFlags::SYMLINK_NOFOLLOW)
                    .map(|status| FileType::from_raw_mode(status.st_mode)),
                kind => Ok(kind),
            };
            match kind {
                Ok(kind) => listing.push(name, kind, entry.ino()),
                Err(error) => fail(Some(OsStr::from_bytes(name)), error.into()),
            }
        }
        listing
    }

    fn push(&mut self, name: &[u8], kind: FileType, inode: u64) {
        self.entries.push((self.names.len()..self.names.len() + name.len(), kind, inode));
        self.names.extend_from_slice(name);
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, index: usize) -> Option<Entry<'_>> {
        let &(ref name, kind, inode) = self.entries.get(index)?;
        Some(Entry { name: OsStr::from_bytes(&self.names[name.clone()]), kind, inode })
    }

    pub fn has(&self, name: &str) -> bool {
        self.entries.iter().any(|(own, ..)| self.names[own.clone()] == *name.as_bytes())
    }
}
