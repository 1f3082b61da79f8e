version: "2"
run:
  build-tags: [integration]
linters:
  default: standard
  enable: [depguard, errorlint, misspell, nolintlint, unconvert, unparam, usetesting]
  settings:
    # The layers, from the bottom up. Each lists all that it may import of this module. A test may import more.
    depguard:
      rules:
        kernel:
          files: ["${base-path}/core/internal/kernel/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core/internal/kernel
          deny: [{pkg: polarsearch, desc: "a kernel works on plain words, and imports only kernels"}]
        tables:
          files: ["${base-path}/core/boolfn/**", "${base-path}/core/field/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core/internal/kernel
          deny: [{pkg: polarsearch, desc: "boolfn and field import only kernels"}]
        algebra:
          files: ["${base-path}/core/internal/algebra/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core/internal/kernel
            - polarsearch/core/boolfn
            - polarsearch/core/field
            - polarsearch/core/internal/algebra
          deny: [{pkg: polarsearch, desc: "algebra imports only kernels, boolfn and field"}]
        immunity:
          files: ["${base-path}/core/immunity/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core/internal/kernel
            - polarsearch/core/boolfn
            - polarsearch/core/field
            - polarsearch/core/internal/algebra
          deny: [{pkg: polarsearch, desc: "immunity imports only kernels, boolfn, field and algebra"}]
        search:
          files: ["${base-path}/core/internal/search/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core/internal/kernel
            - polarsearch/core/boolfn
            - polarsearch/core/field
            - polarsearch/core/internal/algebra
            - polarsearch/core/immunity
            - polarsearch/core/internal/search
          deny: [{pkg: polarsearch, desc: "what all searches share knows no family"}]
        families:
          files: ["${base-path}/core/internal/families/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core/internal/kernel
            - polarsearch/core/boolfn
            - polarsearch/core/field
            - polarsearch/core/internal/algebra
            - polarsearch/core/immunity
            - polarsearch/core/internal/search
            - polarsearch/core/internal/families
          deny: [{pkg: polarsearch, desc: "a family is below core/family, which lists it"}]
        core:
          files: ["${base-path}/core/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core
          deny: [{pkg: polarsearch, desc: "core knows nothing of plugins, configs or runs"}]
        plugins:
          files: ["${base-path}/plugins/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core
            - polarsearch/internal
            - polarsearch/plugins
          deny: [{pkg: polarsearch, desc: "the contract knows no strategy and no host"}]
        strategies:
          files: ["${base-path}/strategies/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core
            - polarsearch/plugins/sdk
            - polarsearch/strategies/internal
          deny: [{pkg: polarsearch, desc: "a strategy has only what a user's strategy has"}]
        sys:
          files: ["${base-path}/host/internal/sys/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/internal
            - polarsearch/host/internal/sys
          deny: [{pkg: polarsearch, desc: "sys knows nothing of Boolean functions or of runs"}]
        function:
          files: ["${base-path}/host/internal/function/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core
            - polarsearch/internal
            - polarsearch/host/internal/sys
            - polarsearch/host/internal/function
          deny: [{pkg: polarsearch, desc: "what is about one function knows nothing of runs"}]
        run:
          files: ["${base-path}/host/internal/run/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core
            - polarsearch/internal
            - polarsearch/host/internal/sys
            - polarsearch/host/internal/function
            - polarsearch/host/internal/run
            - polarsearch/configs
            - polarsearch/plugins/protocol
          deny: [{pkg: polarsearch, desc: "a run knows no command, and its strategies only by the protocol"}]
        command:
          files: ["${base-path}/host/internal/command/**", "!$test"]
          list-mode: lax
          allow:
            - polarsearch/core
            - polarsearch/internal
            - polarsearch/host/internal
            - polarsearch/plugins
          deny: [{pkg: polarsearch, desc: "only host/cmd/search lists the strategies"}]
        unplaced:
          files: ["${base-path}/core/internal/*/*.go", "${base-path}/host/internal/*/*.go"]
          list-mode: lax
          deny: [{pkg: polarsearch, desc: "put this package into one of the layers"}]
    errcheck:
      exclude-functions:
        # A bufio.Writer keeps its first error for Flush.
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
    staticcheck:
      # avo's generators read like assembly only with these.
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/mmcloughlin/avo/reg
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [polarsearch]
