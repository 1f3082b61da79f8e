//go:build integration && unix

package process

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/BurntSushi/toml"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/emptypb"

	"polarsearch/host/internal/command/scaffold"
)

// pythonPlugin writes the Python example, and returns its folder and its command.
func pythonPlugin(t *testing.T) (dir string, command []string) {
	dir = t.TempDir()
	if _, err := scaffold.Python(dir); err != nil {
		t.Fatal(err)
	}
	var config struct{ Strategy []struct{ Command []string } }
	if _, err := toml.DecodeFile(filepath.Join(dir, "config.toml"), &config); err != nil {
		t.Fatal(err)
	}
	return dir, []string{config.Strategy[0].Command[0], filepath.Join(dir, "strategy.py")}
}

func TestIntegrationAPythonPluginStartsUnderAnyTMPDIR(t *testing.T) {
	_, command := pythonPlugin(t)
	startUnderEveryTMPDIR(t, command)
}

func TestIntegrationAPythonPluginOnTCPAnswersOnlyItsHost(t *testing.T) {
	offerTLS(t, true)
	dir, command := pythonPlugin(t)
	// Without a folder for its socket, the plugin listens on loopback as it does on Windows.
	const script = `unset PLUGIN_UNIX_SOCKET_DIR; "$@" | { read -r line; echo "$line" >handshake; echo "$line"; cat; }`
	pool := newPool(t, append([]string{"sh", "-c", script, "sh"}, command...))
	pool.Dir = dir
	if _, err := pool.Describe(t.Context(), time.Minute); err != nil {
		t.Fatal(err)
	}

	stranger := dialAsStranger(t, dir, insecure.NewCredentials())
	methods := []string{
		"/polarsearch.v1.Strategy/Describe",
		"/polarsearch.v1.Strategy/Round",
		"/plugin.GRPCController/Shutdown",
	}
	for _, method := range methods {
		for _, sent := range []metadata.MD{nil, metadata.Pairs("polarsearch-token", "wrong")} {
			ctx := metadata.NewOutgoingContext(t.Context(), sent)
			err := stranger.Invoke(ctx, method, &emptypb.Empty{}, &emptypb.Empty{})
			if status.Code(err) != codes.Unauthenticated {
				t.Errorf("%s with %v gave %v", method, sent, err)
			}
		}
	}
}
