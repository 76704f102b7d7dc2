package testserver

import (
	"fmt"
	"io"
	"log"
	"net"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/usdreach/usdreach/internal/testpack"
)

// S3 starts versitygw, which checks signatures, and points AWS_ENDPOINT_URL at it. Each folder of dir is a bucket.
func S3(t testing.TB, dir string) *Server {
	s := start(t, "versitygw", func(address string) []string {
		return []string{"--port", address, "--access", accessKey, "--secret", secretKey, "--quiet", "posix", dir}
	})
	t.Setenv("AWS_ENDPOINT_URL", s.URL)
	return s
}

// Nginx serves a folder.
func Nginx(t testing.TB, dir string) *Server {
	return start(t, "nginx", func(address string) []string {
		home := testpack.Dir(t, testpack.Files{"nginx.conf": fmt.Sprintf(`daemon off; master_process off; pid pid; events {}
http {
	access_log off; absolute_redirect off;
	client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
	server { listen %s; root %q; }
}`, address, dir)})
		return []string{"-p", home, "-e", "errors", "-c", filepath.Join(home, "nginx.conf")}
	})
}

func start(t testing.TB, program string, arguments func(address string) []string) *Server {
	Isolate(t)
	// .ci/run builds into the project's cache, and Debian keeps servers off a user's PATH.
	found := ""
	for _, name := range []string{program, testpack.Project(".cache/bin/" + program), "/usr/sbin/" + program} {
		if path, err := exec.LookPath(name); err == nil && found == "" {
			found = path
		}
	}
	if found == "" {
		testpack.Lacks(t, program)
	}
	// Another test may take the port between our look and the program's.
	for range 3 {
		free, err := net.Listen("tcp", "127.0.0.1:0")
		testpack.Must(t, err)
		address := free.Addr().String()
		testpack.Must(t, free.Close())
		if listens(t, exec.CommandContext(t.Context(), found, arguments(address)...), address) {
			proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: address})
			proxy.ErrorLog = log.New(io.Discard, "", 0)
			return Serve(t, proxy)
		}
	}
	t.Fatal(program + " does not start")
	return nil
}

func listens(t testing.TB, command *exec.Cmd, address string) bool {
	command.Stderr = os.Stderr
	testpack.Must(t, command.Start())
	ended := make(chan struct{})
	go func() {
		_ = command.Wait() // it is killed
		close(ended)
	}()
	t.Cleanup(func() { <-ended })
	for {
		select {
		case <-ended:
			return false
		case <-time.After(10 * time.Millisecond):
			if connection, err := net.Dial("tcp", address); err == nil {
				return connection.Close() == nil
			}
		}
	}
}
