module polarsearch/tools

go 1.26.0

require (
	github.com/bufbuild/protocompile v0.14.1
	github.com/mmcloughlin/avo v0.6.0
	golang.org/x/arch v0.34.0
	golang.org/x/exp v0.0.0-20261211212107-2c960c75c82f
	google.golang.org/protobuf v1.36.12
)

require golang.org/x/sys v0.51.0 // indirect

require (
	golang.org/x/mod v0.44.0 // indirect
	golang.org/x/sync v0.25.0 // indirect
	golang.org/x/tools v0.54.0
	google.golang.org/grpc/cmd/protoc-gen-go-grpc v1.6.2 // indirect
	polarsearch v0.0.0
)

tool (
	google.golang.org/grpc/cmd/protoc-gen-go-grpc
	google.golang.org/protobuf/cmd/protoc-gen-go
)

replace polarsearch => ..
