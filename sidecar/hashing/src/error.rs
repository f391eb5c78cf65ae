use std::{fmt, io};

/// The reason why one file could not be processed. The job continues with its other files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HashingError {
    pub kind: ErrorKind,
    pub message: String,
    is_only_ctime_changed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    NotFound,
    PermissionDenied,
    IsDirectory,
    /// A pipe, socket or device.
    Special,
    Changed,
    OutOfRange,
    InvalidName,
    /// A link to a folder, found during a directory walk.
    FolderLink,
    /// A Bao tree or encoding that is malformed or does not match its root.
    InvalidTree,
    /// The file is not a compressed file or an archive in any known format.
    NotArchive,
    /// A compressed file or an archive breaks the rules of its format.
    DamagedArchive,
    /// The archive is encrypted, exceeds a limit, or uses a format or a method that is not supported.
    UnsupportedArchive,
    OverBudget,
    Cancelled,
    Io,
}

impl HashingError {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), is_only_ctime_changed: false }
    }

    pub(crate) fn changed() -> Self {
        Self::new(ErrorKind::Changed, "The file changed while it was being read")
    }

    /// The error for a file of which only the change time (ctime) changed. Downloading a cloud placeholder causes this,
    /// and so does a write that keeps the size and restores the modification time.
    pub(crate) fn ctime_changed() -> Self {
        Self { is_only_ctime_changed: true, ..Self::changed() }
    }

    /// Whether the file is likely to stay unchanged if it is read again.
    pub fn is_retryable(&self) -> bool {
        self.is_only_ctime_changed
    }

    pub(crate) fn from_wrapped(error: &io::Error) -> Option<Self> {
        error.get_ref()?.downcast_ref().cloned()
    }

    pub(crate) fn folder() -> Self {
        Self::new(ErrorKind::IsDirectory, "Is a folder")
    }

    pub(crate) fn special() -> Self {
        Self::new(ErrorKind::Special, "Not a regular file (a pipe, socket or device)")
    }
}

impl fmt::Display for HashingError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for HashingError {}

/// Wraps the error so that it can pass through a `Read` implementation and be recovered unchanged.
impl From<HashingError> for io::Error {
    fn from(error: HashingError) -> Self {
        Self::other(error)
    }
}

impl From<&io::Error> for HashingError {
    fn from(error: &io::Error) -> Self {
        if let Some(own) = Self::from_wrapped(error) {
            return own;
        }
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::new(ErrorKind::NotFound, "No such file"),
            io::ErrorKind::PermissionDenied => Self::new(ErrorKind::PermissionDenied, "Permission denied"),
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::new(ErrorKind::Io, "The disk is full"),
            io::ErrorKind::InvalidFilename => Self::new(ErrorKind::InvalidName, error.to_string()),
            _ => Self::new(ErrorKind::Io, error.to_string()),
        }
    }
}

impl From<io::Error> for HashingError {
    fn from(error: io::Error) -> Self {
        Self::from(&error)
    }
}

/// The error for an invalid combination of algorithms and parameters. The message never contains a key.
#[derive(Debug, PartialEq, Eq)]
pub struct InvalidHashConfig(pub String);

impl fmt::Display for InvalidHashConfig {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for InvalidHashConfig {}
