version: v2
modules:
  - path: proto
  - path: examples/proto
  - path: examples/languages/proto
  - path: src/plugin/proto
  - path: test/proto
    lint:
      use: [BASIC]
lint:
  use: [STANDARD]
breaking:
  use: [FILE]
  # The first schemas named no Go package, so whoever generates Go from them overrides it.
  except: [FILE_SAME_GO_PACKAGE]
