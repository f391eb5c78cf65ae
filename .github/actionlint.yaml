# GitHub has this runner; the pinned actionlint does not know it yet.
self-hosted-runner:
  labels: [windows-11-arm]
