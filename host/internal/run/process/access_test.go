//go:build unix

package process

import (
	"bufio"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"

	"polarsearch/plugins/protocol"
)

// relayOverTCP puts a Go plugin on loopback, where go-plugin has it listen on Windows.
// It leaves the handshake in a file of dir.
func relayOverTCP(dir string) {
	check := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	// The socket must outlast the host's folder, or no later caller could reach it.
	check(os.Setenv("PLUGIN_UNIX_SOCKET_DIR", dir))
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	printed, writer, err := os.Pipe()
	check(err)
	stdout := os.Stdout
	os.Stdout = writer

	go func() {
		line, err := bufio.NewReader(printed).ReadString('\n')
		check(err)
		socket := strings.Split(line, "|")[3]
		line = strings.Replace(line, "unix|"+socket, "tcp|"+listener.Addr().String(), 1)
		check(os.WriteFile(filepath.Join(dir, "handshake"), []byte(line), 0o600))
		fmt.Fprint(stdout, line)

		for {
			outer, err := listener.Accept()
			check(err)
			inner, err := net.Dial("unix", socket)
			check(err)
			go pass(inner, outer)
			go pass(outer, inner)
		}
	}()
}

func pass(to, from net.Conn) {
	_, _ = io.Copy(to, from)
	_ = to.Close()
}

// dialAsStranger connects to the test's plugin without what the host knows.
func dialAsStranger(t *testing.T, dir string, transport credentials.TransportCredentials) *grpc.ClientConn {
	line, err := os.ReadFile(filepath.Join(dir, "handshake"))
	if err != nil {
		t.Fatal(err)
	}
	address := strings.Split(string(line), "|")[3]
	conn, err := grpc.NewClient("passthrough:///"+address, grpc.WithTransportCredentials(transport), grpc.WithNoProxy())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func offerTLS(t *testing.T, offered bool) {
	before := mutualTLS
	mutualTLS = offered
	t.Cleanup(func() { mutualTLS = before })
}

func TestWithMutualTLSAGoPluginAnswersOnlyItsHost(t *testing.T) {
	for _, offered := range []bool{false, true} {
		offerTLS(t, offered)
		dir := shortFolder(t)
		pool := newPool(t, play("tcp", dir))
		if err := pool.Call(t.Context(), time.Minute, round); err != nil {
			t.Fatal(err)
		}

		plain := dialAsStranger(t, dir, insecure.NewCredentials())
		err := round(t.Context(), protocol.NewStrategyClient(plain))
		if refused := err != nil; refused != offered {
			t.Errorf("mutual TLS is %v, and a stranger's call gave %v", offered, err)
		}

		uncertified := dialAsStranger(t, dir, credentials.NewTLS(&tls.Config{InsecureSkipVerify: true}))
		if err := round(t.Context(), protocol.NewStrategyClient(uncertified)); err == nil {
			t.Error("a stranger without a certificate was answered")
		}
	}
}

func TestAPluginNeedNotTakeUpTLS(t *testing.T) {
	offerTLS(t, true)
	unaware := append([]string{"env", "-u", "PLUGIN_CLIENT_CERT"}, play("tcp", shortFolder(t))...)
	if err := newPool(t, unaware).Call(t.Context(), time.Minute, round); err != nil {
		t.Error(err)
	}
}
