// Command probe times the Walsh transform. It imports only the public API, so that the benchmark can
// build it in any release's source tree.
//
// `probe` prints the level of instructions in use. `probe nonlinearity N` and `probe spectrum N`
// print the least time of a call on a random function of N variables, and then its nonlinearity.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"time"

	"polarsearch/core/boolfn"
)

func main() {
	log.SetFlags(0)
	level, err := boolfn.Instructions()
	if err != nil {
		log.Fatal(err)
	}
	if len(os.Args) == 1 {
		fmt.Println(level)
		return
	}
	if len(os.Args) != 3 {
		log.Fatal("usage: probe [nonlinearity|spectrum N]")
	}

	n, err := strconv.Atoi(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	f := random(n)

	switch os.Args[1] {
	case "nonlinearity":
		took := leastTime(func() { f.Nonlinearity() })
		fmt.Println(took.Nanoseconds(), f.Nonlinearity())
	case "spectrum":
		took := leastTime(func() { runtime.KeepAlive(f.Walsh()) })
		peak, _ := f.Walsh().Peak()
		fmt.Println(took.Nanoseconds(), (1<<n-peak)/2)
	default:
		log.Fatalf("there is no call %q; use nonlinearity or spectrum", os.Args[1])
	}
}

func random(n int) *boolfn.Func {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	f := boolfn.New(n)
	for x := range uint32(1) << n {
		if rng.IntN(2) == 1 {
			f.Flip(x)
		}
	}
	return f
}

// leastTime returns the time of a call in the quickest of many short batches. Other work can only slow a batch.
func leastTime(call func()) time.Duration {
	const shortestBatch = 2 * time.Millisecond
	const total = 200 * time.Millisecond

	least := time.Duration(math.MaxInt64)
	calls := 1
	for first := time.Now(); time.Since(first) < total; {
		began := time.Now()
		for range calls {
			call()
		}
		took := time.Since(began)

		least = min(least, took/time.Duration(calls))
		if took < shortestBatch {
			calls *= 2
		}
	}
	return least
}
