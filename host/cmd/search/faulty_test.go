package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/annealing"
)

func newerAnnealing() sdk.Plugin {
	s := annealing.Strategy
	s.Version = "next"
	return s
}

// faultyServer is annealing with a fault from its third round on.
type faultyServer struct {
	protocol.StrategyServer
	fault string
}

func (s faultyServer) Server() protocol.StrategyServer { return s }

func signalSelf(name string) {
	_ = exec.Command("sh", "-c", fmt.Sprint("kill -", name, " ", os.Getpid())).Run()
}

func (s faultyServer) Round(ctx context.Context, request *protocol.RoundRequest) (*protocol.RoundReply, error) {
	reply, err := s.StrategyServer.Round(ctx, request)
	if request.GetRound() < 3 || err != nil {
		return reply, err
	}
	points := []int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	send := func(frame int32, last ...int32) {
		reply.Candidates = []*protocol.Candidate{{Frame: frame, Groups: []*protocol.Points{{Indices: append(points, last...)}}}}
	}
	switch s.fault {
	case "panic":
		var missing *sdk.Round
		panicking := sdk.Strategy[struct{}, struct{}]{Round: func(*sdk.Round, struct{}, *struct{}) error {
			missing.Exhaust()
			return nil
		}}
		return panicking.Server().Round(ctx, request)
	case "crash":
		panic("out of ideas")
	case "killed":
		signalSelf("KILL")
	case "killed-once":
		if os.Mkdir(fmt.Sprint("killed-", request.GetWalker()), 0o777) == nil {
			signalSelf("KILL")
		}
	case "frozen":
		signalSelf("STOP")
		time.Sleep(time.Hour)
	case "hang":
		fmt.Println("thinking")
		// A grandchild that holds the plugin's output must not hold up the host.
		child := exec.Command("sleep", "600")
		child.Stderr = realStderr
		_ = child.Start()
		time.Sleep(time.Hour)
	case "flood":
		for range 2000 {
			fmt.Fprintln(realStderr, "\x1b[2J"+strings.Repeat("noise ", 1000))
			fmt.Println(strings.Repeat("noise ", 1000))
		}
	case "oversized":
		reply.State = make([]byte, protocol.MaxMessage)
	case "overspent":
		reply.Steps = request.GetSteps() + 1
	case "size":
		send(0)
	case "repeated":
		send(0, 15)
	case "range":
		send(0, 33)
	case "frame":
		send(99, 16)
	}
	return reply, nil
}

var realStderr = os.Stderr

// faulty is a plugin with the fault that its argument names.
func faulty() {
	switch os.Args[1] {
	case "silent":
		return
	case "mute":
		time.Sleep(time.Hour)
	case "version":
		fmt.Println("1|2|unix|/nowhere|grpc")
		time.Sleep(time.Hour)
	case "chatty":
		fmt.Println("hello there")
	}
	sdk.Serve(faultyServer{annealing.Strategy.Server(), os.Args[1]})
}
