package main

// This file is a plugin as someone may have built it against a release. It must not follow the project, so it imports
// nothing of it, nor go-plugin. What it knows of the release is in the folder plugin, where it is started.

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/dynamicpb"
)

// frozenFolder is the name of a release's folder for the plugin.
const frozenFolder = "plugin"

// releasedProto returns the descriptor that is stored in a folder.
func releasedProto(folder string) (protoreflect.FileDescriptor, error) {
	descriptor, err := os.ReadFile(filepath.Join(folder, "strategy.txtpb"))
	if err != nil {
		return nil, err
	}
	var file descriptorpb.FileDescriptorProto
	if err := prototext.Unmarshal(descriptor, &file); err != nil {
		return nil, err
	}
	return protodesc.NewFile(&file, nil)
}

// frozen serves the plugin on the network that its argument names, unix or tcp.
func frozen() {
	versions := strings.Split(os.Getenv("PLUGIN_PROTOCOL_VERSIONS"), ",")
	if os.Getenv("POLARSEARCH_PLUGIN") != "strategy" || !slices.Contains(versions, "1") {
		log.Fatal("the host does not offer the released handshake")
	}

	network := os.Args[1]
	address := "127.0.0.1:0"
	if network == "unix" {
		folder := os.Getenv("PLUGIN_UNIX_SOCKET_DIR")
		if folder == "" {
			log.Fatal("the host gives no PLUGIN_UNIX_SOCKET_DIR")
		}
		address = filepath.Join(folder, "socket")
	}
	listener, err := net.Listen(network, address)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("1|1|%s|%s|grpc\n", network, listener.Addr())

	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	log.Fatal(grpc.NewServer(grpc.UnknownServiceHandler(frozenCall)).Serve(listener))
}

// frozenCall answers one call. The messages pass through JSON, so that plain structs can stand for them.
func frozenCall(_ any, stream grpc.ServerStream) error {
	path, _ := grpc.MethodFromServerStream(stream)
	if path == "/plugin.GRPCController/Shutdown" {
		os.Exit(0)
	}
	file, err := releasedProto(frozenFolder)
	if err != nil {
		return err
	}
	name := strings.TrimPrefix(path, "/polarsearch.v1.Strategy/")
	method := file.Services().Get(0).Methods().ByName(protoreflect.Name(name))
	if method == nil {
		return fmt.Errorf("the released protocol has no call %s", path)
	}

	request := dynamicpb.NewMessage(method.Input())
	if err := stream.RecvMsg(request); err != nil {
		return err
	}
	question, err := protojson.Marshal(request)
	if err != nil {
		return err
	}
	answer, err := frozenAnswer(name, question)
	if err != nil {
		return err
	}
	reply := dynamicpb.NewMessage(method.Output())
	if err := protojson.Unmarshal(answer, reply); err != nil {
		return err
	}
	return stream.SendMsg(reply)
}

func frozenAnswer(method string, question []byte) ([]byte, error) {
	switch method {
	case "Describe":
		return os.ReadFile(filepath.Join(frozenFolder, "description.json"))
	case "Prepare":
		var task frozenTask
		if err := json.Unmarshal(question, &task); err != nil {
			return nil, err
		}
		return []byte(`{"steps": 1000000}`), task.check()
	}
	var request frozenRequest
	if err := json.Unmarshal(question, &request); err != nil {
		return nil, err
	}
	return request.play()
}

type frozenTask struct {
	M, N   int
	Family string
	Frames []struct {
		Spec   string
		Groups []struct{ Size, Flips int }
	}
	Require struct{ OAI, Degree, FAA bool }
	Params  map[string]struct {
		Integer uint64 `json:",string"`
	}
}

func (t *frozenTask) check() error {
	if !t.Require.OAI || !t.Require.Degree || !t.Require.FAA {
		return fmt.Errorf("the task lacks a default requirement: %+v", t.Require)
	}
	known, err := os.ReadFile(filepath.Join(frozenFolder, "frame.txt"))
	if err != nil {
		return err
	}
	for _, frame := range t.Frames {
		if err := t.checkFrame(frame.Spec, strings.Split(string(known), "\n")); err != nil {
			return fmt.Errorf("the released SDK would refuse the frame %s: %w", frame.Spec, err)
		}
	}
	return nil
}

// checkFrame refuses a frame of another family or size, and one with a key or a type that is not among the known.
func (t *frozenTask) checkFrame(text string, known []string) error {
	keys := map[string]bool{}
	if err := addJSONKeys(keys, text); err != nil {
		return err
	}
	for key := range keys {
		path, _, hasType := strings.Cut(key, " ")
		if path != "" && hasType && !slices.Contains(known, key) {
			return fmt.Errorf("it does not know the key %s", key)
		}
	}

	var spec struct {
		Family string
		M, N   int
	}
	if err := json.Unmarshal([]byte(text), &spec); err != nil {
		return err
	}
	// Only a frame of an odd size gives its n.
	hasOtherN := spec.N != 0 && spec.N != t.N
	if spec.Family != t.Family || spec.M != t.M || hasOtherN {
		return fmt.Errorf("it is not of %s at m = %d", t.Family, t.M)
	}
	return nil
}

type frozenPoints struct {
	Indices []int  `json:"indices,omitempty"`
	Bitset  []byte `json:"bitset,omitempty"`
}

type frozenCandidate struct {
	Frame  int            `json:"frame"`
	Groups []frozenPoints `json:"groups"`
}

type frozenRequest struct {
	Task            frozenTask
	Seed            uint64 `json:",string"`
	Round           uint64 `json:",string"`
	Steps           uint64 `json:",string"`
	Walker, Walkers uint64
	Best            uint64
	State           []byte
	Verdicts        []struct {
		Nonlinearity, PeakCount uint64
		Accepted                bool
	}
}

// frozenBatch is the number of candidates in each reply.
const frozenBatch = 12

// play draws a batch of candidates. The draws depend on the numbers in the request,
// so a host that fills one of them differently ends with another summary.
func (r *frozenRequest) play() ([]byte, error) {
	if uint64(len(r.State)) != r.Round-1 {
		return nil, errors.New("the state is not that of the last reply")
	}
	if r.Round > 1 && uint64(len(r.Verdicts)) != frozenBatch {
		return nil, errors.New("the verdicts do not match the last reply's candidates")
	}

	told := []uint64{r.Round, r.Walker, r.Walkers, r.Best, r.Task.Params["salt"].Integer}
	for i, v := range r.Verdicts {
		told = append(told, v.Nonlinearity, v.PeakCount)
		if v.Accepted {
			told = append(told, uint64(i))
		}
	}
	var digest uint64
	for _, number := range told {
		digest = 1_000_003*digest + number
	}

	source := rand.NewPCG(r.Seed, digest)
	var candidates []frozenCandidate
	for range frozenBatch {
		candidates = append(candidates, r.Task.draw(source))
	}
	// The summary adds up the steps, and so shows a change even in a round that finds nothing.
	steps := 1 + source.Uint64()%r.Steps
	return json.Marshal(map[string]any{"candidates": candidates, "state": append(r.State, 0), "steps": steps})
}

// draw returns a random member. It sends odd points as indices and even ones in the bitset, to use both forms.
func (t *frozenTask) draw(source *rand.PCG) frozenCandidate {
	below := func(n int) int { return int(source.Uint64() % uint64(n)) }
	c := frozenCandidate{Frame: below(len(t.Frames))}
	for _, group := range t.Frames[c.Frame].Groups {
		points := frozenPoints{Bitset: make([]byte, group.Size/8+1)}
		wanted := group.Flips
		for p := range group.Size {
			if below(group.Size-p) >= wanted {
				continue
			}
			wanted--
			if p%2 == 1 {
				points.Indices = append(points.Indices, p)
			} else {
				points.Bitset[p/8] |= 1 << (p % 8)
			}
		}
		c.Groups = append(c.Groups, points)
	}
	return c
}
