package main

import (
	"fmt"
	"path/filepath"
	"testing"

	"google.golang.org/protobuf/reflect/protoreflect"

	"polarsearch/plugins/protocol"
)

// protoFacts returns what a client or a server can depend on, for each message, field and method of a file.
func protoFacts(file protoreflect.FileDescriptor) map[protoreflect.FullName]string {
	facts := map[protoreflect.FullName]string{}
	addMessageFacts(facts, file.Messages())
	for i := range file.Services().Len() {
		methods := file.Services().Get(i).Methods()
		for j := range methods.Len() {
			m := methods.Get(j)
			facts[m.FullName()] = fmt.Sprintf("from %s (stream: %t) to %s (stream: %t)",
				m.Input().FullName(), m.IsStreamingClient(), m.Output().FullName(), m.IsStreamingServer())
		}
	}
	return facts
}

func addMessageFacts(facts map[protoreflect.FullName]string, messages protoreflect.MessageDescriptors) {
	for i := range messages.Len() {
		message := messages.Get(i)
		facts[message.FullName()] = "a message"
		for j := range message.Fields().Len() {
			field := message.Fields().Get(j)
			fact := fmt.Sprintf("number %d, %v %v", field.Number(), field.Cardinality(), field.Kind())
			if field.Message() != nil {
				fact += " " + string(field.Message().FullName())
			}
			if field.ContainingOneof() != nil {
				fact += " in the oneof " + string(field.ContainingOneof().Name())
			}
			facts[field.FullName()] = fact
		}
		// The types of a map's keys and values are those of a nested message.
		addMessageFacts(facts, message.Messages())
	}
}

func TestReleasedProtoIsKept(t *testing.T) {
	today := protoFacts(protocol.File_strategy_proto)
	eachReleased(t, "*", func(t *testing.T, release string) {
		released, err := releasedProto(filepath.Join(release, frozenFolder))
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range protoFacts(released) {
			got, ok := today[name]
			if !ok {
				t.Errorf("the released %s is gone from strategy.proto", name)
			} else if got != want {
				t.Errorf("%s was released as %q, and is now %q", name, want, got)
			}
		}
	})
}
