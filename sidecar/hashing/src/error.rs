use std::{fmt, io};

/// Why one file has no digest. The other files of its job go on.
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
    /// A link to a folder, met in a walk.
    FolderLink,
    /// A Bao tree or encoding that is malformed or does not match its root.
    InvalidTree,
    /// It is neither compressed nor an archive, in any format that is known.
    NotArchive,
    /// A compressed file or an archive breaks the rules of its format.
    DamagedArchive,
    /// It is encrypted, exceeds a limit, or uses a format or a method that is not supported.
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

    /// Only the change time moved. Fetching a cloud placeholder does that, and so does a write in disguise.
    pub(crate) fn ctime_changed() -> Self {
        Self { is_only_ctime_changed: true, ..Self::changed() }
    }

    /// Whether a second reading is likely to find the file at rest.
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

/// Lets the error pass through a `Read` and come out as it was.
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

/// Algorithms and parameters that do not go together. The text never holds a key.
#[derive(Debug, PartialEq, Eq)]
pub struct InvalidHashConfig(pub String);

impl fmt::Display for InvalidHashConfig {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for InvalidHashConfig {}
