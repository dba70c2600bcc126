version: v2
modules:
  - path: proto
  - path: examples/proto
  - path: test/proto
    lint:
      use: [BASIC]
lint:
  use: [STANDARD]
breaking:
  use: [FILE]
