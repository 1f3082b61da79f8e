package process

import (
	"context"
	"crypto/rand"
	"errors"
	"runtime"
	"strings"
)

// A Unix socket lies in a folder that only its user can enter. A TCP port is open to every user
// of the machine, so the host gives a plugin two ways to tell it from others.

// mutualTLS offers the first way: go-plugin's exchange of one-time certificates. Every plugin on
// go-plugin's library takes it up by itself, and that library listens on TCP only on Windows.
var mutualTLS = runtime.GOOS == "windows"

// A token is the second way, for a language such as Python whose standard library cannot make a
// certificate. It is a secret in the plugin's environment, which the host sends with every call.
type token string

func newToken() token {
	return token(rand.Text())
}

// variable returns the token as an entry of the environment.
func (t token) variable() string {
	return "POLARSEARCH_TOKEN=" + string(t)
}

// GetRequestMetadata is how gRPC asks for what to send with a call.
func (t token) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"polarsearch-token": string(t)}, nil
}

// RequireTransportSecurity is false, since the token never leaves this machine.
func (token) RequireTransportSecurity() bool {
	return false
}

// PluginToHost keeps the host from dialling anything but this machine.
func (r *runner) PluginToHost(network, address string) (string, string, error) {
	loopback := strings.HasPrefix(address, "127.0.0.1:") || strings.HasPrefix(address, "[::1]:")
	if network == "tcp" && !loopback {
		return "", "", errors.New("a TCP address must be on 127.0.0.1 or [::1]")
	}
	return network, address, nil
}
