version: "2"
run:
  build-tags: [integration]
  allow-serial-runners: true
linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, gocritic, lll, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    errcheck:
      # A bufio.Writer keeps its first error for Flush.
      exclude-functions: ["(*bufio.Writer).Write", "(*bufio.Writer).WriteByte"]
    lll: {line-length: 120, tab-width: 4}
    misspell:
      ignore-rules: [cancelled]
    # Data flows one way, and so do imports. Tests may import anything.
    depguard:
      rules:
        core:
          files: ["${base-path}/core/**", "!$test"]
          deny:
            - {pkg: google.golang.org/grpc, desc: the library knows no service}
            - {pkg: google.golang.org/protobuf, desc: the library knows no service}
            - {pkg: log, desc: the library does not log}
        # The algorithms. A rule allows what comes before it.
        core-heap:
          files:
            - "${base-path}/core/internal/heap/**"
            - "${base-path}/core/internal/lanes/**"
            - "${base-path}/core/internal/parallel/**"
            - "${base-path}/core/internal/progress/**"
            - "!$test"
          list-mode: lax
          deny: &ours [{pkg: github.com/hammock/hammock/, desc: it does not come earlier in the flow}]
        core-route:
          files: ["${base-path}/core/internal/route/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            &heap "github.com/hammock/hammock/core/internal/heap",
            &lanes "github.com/hammock/hammock/core/internal/lanes",
            &progress "github.com/hammock/hammock/core/internal/progress",
            &parallel "github.com/hammock/hammock/core/internal/parallel"]
        core-graph:
          files: ["${base-path}/core/graph/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, &route "github.com/hammock/hammock/core/internal/route"]
        core-minor:
          files:
            - "${base-path}/core/internal/minor/**"
            - "${base-path}/core/annulus/**"
            - "${base-path}/core/graphgen/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, &graph "github.com/hammock/hammock/core/graph$"]
        core-elimination:
          files: ["${base-path}/core/internal/elimination/**", "${base-path}/core/internal/hierarchy/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, &minor "github.com/hammock/hammock/core/internal/minor",
            &annulus "github.com/hammock/hammock/core/annulus",
            &graphgen "github.com/hammock/hammock/core/graphgen"]
        core-seriesparallel:
          files: ["${base-path}/core/seriesparallel/**", "${base-path}/core/internal/decompose/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, *minor, *annulus, *graphgen,
            &hierarchy "github.com/hammock/hammock/core/internal/hierarchy",
            &elimination "github.com/hammock/hammock/core/internal/elimination"]
        core-hammock:
          files: ["${base-path}/core/hammock/**", "${base-path}/core/scatter/**", "${base-path}/core/shortcut/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, *minor, *annulus, *graphgen, *hierarchy, *elimination,
            &seriesparallel "github.com/hammock/hammock/core/seriesparallel",
            &decompose "github.com/hammock/hammock/core/internal/decompose"]
        core-kernel:
          files: ["${base-path}/core/internal/kernel/**", "${base-path}/core/internal/separator/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, *minor, *annulus, *graphgen,
            *hierarchy, *elimination, *seriesparallel, *decompose,
            &hammock "github.com/hammock/hammock/core/hammock",
            &scatter "github.com/hammock/hammock/core/scatter",
            &shortcut "github.com/hammock/hammock/core/shortcut"]
        core-oracle:
          files: ["${base-path}/core/internal/oracle/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, *minor, *annulus, *graphgen,
            *hierarchy, *elimination, *seriesparallel, *decompose,
            *hammock, *scatter, *shortcut, &kernel "github.com/hammock/hammock/core/internal/kernel",
            &separator "github.com/hammock/hammock/core/internal/separator"]
        core-measure:
          files: [
            "${base-path}/core/internal/measure/**", "${base-path}/core/internal/bound/**",
            "${base-path}/core/internal/reroute/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, *minor, *annulus, *graphgen,
            *hierarchy, *elimination, *seriesparallel, *decompose,
            *hammock, *scatter, *shortcut, *kernel, *separator, &oracle "github.com/hammock/hammock/core/internal/oracle"]
        core-search:
          files: ["${base-path}/core/internal/search/**", "${base-path}/core/internal/method/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, *minor, *annulus, *graphgen,
            *hierarchy, *elimination, *seriesparallel, *decompose,
            *hammock, *scatter, *shortcut, *kernel, *separator, *oracle,
            &measure "github.com/hammock/hammock/core/internal/measure",
            &method "github.com/hammock/hammock/core/internal/method"]
        core-distortion:
          files: ["${base-path}/core/distortion/**", "${base-path}/core/distances/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, *minor, *annulus, *graphgen,
            *hierarchy, *elimination, *seriesparallel, *decompose,
            *hammock, *scatter, *shortcut, *kernel, *separator, *oracle, *measure,
            &search "github.com/hammock/hammock/core/internal/search", *method]
        core-reduce:
          files: ["${base-path}/core/reduce/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *heap, *lanes, *progress, *parallel, *route, *graph, *minor, *annulus, *graphgen,
            *hierarchy, *elimination, *seriesparallel, *decompose,
            *hammock, *scatter, *shortcut, *kernel, *separator, *oracle, *measure, *search, *method,
            &distances "github.com/hammock/hammock/core/distances",
            &distortion "github.com/hammock/hammock/core/distortion",
            &bound "github.com/hammock/hammock/core/internal/bound",
            "github.com/hammock/hammock/core/internal/reroute"]
        # Files, which know no algorithm.
        core-graphio-message:
          files: ["${base-path}/core/internal/message/**", "${base-path}/core/internal/number/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *parallel, *graph, *minor]
        core-graphio-source:
          files: ["${base-path}/core/graphio/internal/source/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *parallel, *graph, *minor, &io-message "github.com/hammock/hammock/core/internal/message",
            &io-number "github.com/hammock/hammock/core/internal/number",
            &io-source "github.com/hammock/hammock/core/graphio/internal/source"]
        core-graphio-records:
          files: ["${base-path}/core/graphio/internal/records/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *parallel, *graph, *minor, *io-message, *io-number, *io-source,
            &io-records "github.com/hammock/hammock/core/graphio/internal/records"]
        core-graphio-geo:
          files: ["${base-path}/core/internal/geo/**", "${base-path}/core/graphio/internal/weights/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *parallel, *graph, *minor, *io-message, *io-number, *io-source, *io-records,
            &io-geo "github.com/hammock/hammock/core/internal/geo"]
        core-graphio-draft:
          files: ["${base-path}/core/graphio/internal/draft/**", "${base-path}/core/graphio/internal/export/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *parallel, *graph, *minor, *io-message, *io-number, *io-source, *io-records, *io-geo,
            &io-weights "github.com/hammock/hammock/core/graphio/internal/weights"]
        core-graphio-format:
          files: ["${base-path}/core/graphio/internal/format/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *parallel, *graph, *minor, *io-message, *io-number, *io-source, *io-records, *io-geo, *io-weights,
            &io-draft "github.com/hammock/hammock/core/graphio/internal/draft",
            &io-export "github.com/hammock/hammock/core/graphio/internal/export",
            &io-format "github.com/hammock/hammock/core/graphio/internal/format"]
        core-graphio-attach:
          files: ["${base-path}/core/graphio/internal/attach/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *parallel, *graph, *minor, *io-message, *io-number, *io-source, *io-records, *io-geo, *io-weights,
            *io-draft, *io-export, *io-format]
        core-graphio:
          files: ["${base-path}/core/graphio/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *parallel, *graph, *minor, *io-message, *io-number, *io-source, *io-records, *io-geo, *io-weights,
            *io-draft, *io-export, *io-format,
            &io-attach "github.com/hammock/hammock/core/graphio/internal/attach"]
        # The server, which knows no caller.
        server-limit:
          files: ["${base-path}/server/internal/limit/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *annulus, *seriesparallel, *hammock, *scatter, *shortcut, *distortion,
            *distances,
            &reduce "github.com/hammock/hammock/core/reduce", &gen "github.com/hammock/hammock/gen"]
        server-admission:
          files: ["${base-path}/server/internal/admission/**", "${base-path}/server/internal/convert/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *annulus, *seriesparallel, *hammock, *scatter, *shortcut, *distortion, *distances, *reduce, *gen,
            &server-limit "github.com/hammock/hammock/server/internal/limit"]
        server-upload:
          files:
            - "${base-path}/server/internal/upload/**"
            - "${base-path}/server/internal/events/**"
            - "${base-path}/server/internal/intercept/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *annulus, *seriesparallel, *hammock, *scatter, *shortcut, *distortion, *distances, *reduce, *gen, *server-limit,
            &server-admission "github.com/hammock/hammock/server/internal/admission",
            &server-convert "github.com/hammock/hammock/server/internal/convert"]
        server-service:
          files: ["${base-path}/server/internal/service/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *annulus, *seriesparallel, *hammock, *scatter, *shortcut, *distortion, *distances, *reduce, *gen, *server-limit,
            *server-admission, *server-convert,
            &server-upload "github.com/hammock/hammock/server/internal/upload",
            &server-events "github.com/hammock/hammock/server/internal/events",
            &server-intercept "github.com/hammock/hammock/server/internal/intercept"]
        gate:
          files: ["${base-path}/internal/gate/**", "!$test"]
          list-mode: lax
          deny: *ours
        server:
          files: ["${base-path}/server/*.go", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *annulus, *seriesparallel, *hammock, *scatter, *shortcut, *distortion, *distances, *reduce, *gen, *server-limit,
            *server-admission, *server-convert, *server-upload, *server-events, *server-intercept,
            &server-service "github.com/hammock/hammock/server/internal/service",
            &gate "github.com/hammock/hammock/internal/gate"]
        # Clients and pictures, which know neither the server nor the solver.
        clients-go:
          files: ["${base-path}/clients/go/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *annulus, &graphio "github.com/hammock/hammock/core/graphio$", *gen]
        clients-view:
          files: ["${base-path}/clients/view/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *annulus, *graphio, *gen, &clients-go "github.com/hammock/hammock/clients/go",
            &clients-view "github.com/hammock/hammock/clients/view"]
        # The command.
        cmd-hammock-console:
          files:
            - "${base-path}/cmd/hammock/internal/console/**"
            - "${base-path}/cmd/hammock/internal/eventjson/**"
            - "${base-path}/cmd/hammock/internal/words/**"
            - "${base-path}/cmd/hammock/internal/credential/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *graphio, *gen, *clients-go, *clients-view, &server "github.com/hammock/hammock/server$"]
        cmd-hammock-output:
          files: ["${base-path}/cmd/hammock/internal/output/**", "${base-path}/cmd/hammock/internal/cli/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *graphio, *gen, *clients-go, *clients-view, *server,
            &cmd-console "github.com/hammock/hammock/cmd/hammock/internal/console",
            &cmd-eventjson "github.com/hammock/hammock/cmd/hammock/internal/eventjson",
            &cmd-words "github.com/hammock/hammock/cmd/hammock/internal/words",
            &cmd-credential "github.com/hammock/hammock/cmd/hammock/internal/credential"]
        cmd-hammock-exit:
          files: ["${base-path}/cmd/hammock/internal/exit/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *graphio, *gen, *clients-go, *clients-view, *server, *cmd-console, *cmd-eventjson, *cmd-words,
            *cmd-credential, &cmd-output "github.com/hammock/hammock/cmd/hammock/internal/output",
            &cmd-cli "github.com/hammock/hammock/cmd/hammock/internal/cli"]
        cmd-hammock-report:
          files:
            - "${base-path}/cmd/hammock/internal/report/**"
            - "${base-path}/cmd/hammock/internal/connection/**"
            - "${base-path}/cmd/hammock/internal/serve/**"
            - "!$test"
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *graphio, *gen, *clients-go, *clients-view, *server, *cmd-console, *cmd-eventjson, *cmd-words,
            *cmd-credential, *cmd-output, *cmd-cli, *gate,
            &cmd-exit "github.com/hammock/hammock/cmd/hammock/internal/exit"]
        cmd-hammock-pipeline:
          files: ["${base-path}/cmd/hammock/internal/pipeline/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow: [
            *graph, *graphio, *gen, *clients-go, *clients-view, *server, *cmd-console, *cmd-eventjson, *cmd-words,
            *cmd-credential, *cmd-output, *cmd-cli, *cmd-exit,
            &cmd-report "github.com/hammock/hammock/cmd/hammock/internal/report",
            &cmd-connection "github.com/hammock/hammock/cmd/hammock/internal/connection",
            &cmd-serve "github.com/hammock/hammock/cmd/hammock/internal/serve"]
  exclusions:
    generated: strict
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
