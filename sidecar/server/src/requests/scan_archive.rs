use super::Context;
use crate::rpc::Error;
use crate::wire::{self, ArchiveFormat, ArchiveMember, Hashed, Name, ScanArchiveParams, ScanProgress, ScannedArchive};
use hashwright_hashing::HashConfig;
use hashwright_hashing::unpacking::{self, Format, Member, MemberType, ReadProgress};

/// The number of members in one message. It is small enough that parsing the message does not block the client.
const PART_LEN: usize = 2048;

pub fn handle(context: &Context, params: ScanArchiveParams) -> Result<ScannedArchive, Error> {
    let config = (!params.algorithms.is_empty()).then(|| wire::hash_config(&params.algorithms, params.parameters));
    let config = config.transpose()?;
    let progress = ReadProgress::default();
    let report = |members| {
        let (bytes_done, size) = progress.snapshot();
        ScanProgress { bytes_done, size, members }
    };
    let token = params.progress_token.as_ref();
    let scan = || unpacking::scan(&params.path.0, config.as_ref(), context.cancel_token, &progress);
    let archive = context.with_progress(token, || report(Vec::new()), scan);
    context.stop_if_cancelled()?;
    let archive = archive?;
    let mut members = archive.members.into_iter().map(|member| describe(member, config.as_ref()));
    if let Some(token) = token {
        while members.len() > PART_LEN {
            context.output.progress(token, report(members.by_ref().take(PART_LEN).collect()));
        }
    }
    Ok(ScannedArchive {
        format: match archive.format {
            Format::Zip => ArchiveFormat::Zip,
            Format::Tar => ArchiveFormat::Tar,
            Format::Single => ArchiveFormat::Single,
        },
        compression: archive.compression.map(|compression| compression.name().into()),
        compressed_at: archive.compressed_at,
        has_checksums: archive.has_checksums,
        stamp: wire::stamp(&archive.stamp),
        members: members.collect(),
    })
}

fn describe(member: Member, config: Option<&HashConfig>) -> ArchiveMember {
    ArchiveMember {
        name: Name::of_bytes(&member.name),
        kind: match member.kind {
            MemberType::File => wire::MemberKind::File,
            MemberType::Folder => wire::MemberKind::Folder,
            MemberType::Link => wire::MemberKind::Link,
            MemberType::Special => wire::MemberKind::Special,
        },
        hashed: match config.zip(member.digests).filter(|_| member.error.is_none()) {
            Some((config, digests)) => Hashed::new(config, member.size, digests),
            None => Hashed { size: member.size, digests: Default::default(), no_value: None },
        },
        target: (member.kind == MemberType::Link).then(|| Name::of_bytes(&member.target)),
        content_in: member.content_in,
        mode: member.mode,
        modified: member.modified,
        owner: member.owner,
        packing: member.packing,
        attributes: member.attributes,
        error: member.error.map(Into::into),
    }
}
