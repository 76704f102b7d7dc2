// Package testserver serves packages to tests, on loopback only: from a web server, nginx, an S3 server and a mock of
// Hugging Face. Each stands behind a Server, which counts requests and can spoil them.
package testserver

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/usdreach/usdreach/internal/testpack"
)

// nowhere is a loopback port that nothing listens on.
const nowhere = "http://127.0.0.1:1"

// The keys of the S3 server.
const accessKey, secretKey = "dummy", "dummydummy"

// Isolate keeps a test from the user's credentials, and from the real services and their metadata addresses.
func Isolate(t testing.TB) {
	if os.Getenv("USDREACH_ISOLATED") == t.Name() {
		return
	}
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") || strings.HasPrefix(name, "HF_") ||
			name == "HUGGING_FACE_HUB_TOKEN" || name == "TRANSFORMERS_OFFLINE" || name == "HUGGINGFACE_CO_STAGING" {
			t.Setenv(name, "")
			testpack.Must(t, os.Unsetenv(name))
		}
	}
	home := t.TempDir()
	for name, value := range map[string]string{
		"USDREACH_ISOLATED": t.Name(), "HF_ENDPOINT": nowhere, "HF_HOME": home, "AWS_ENDPOINT_URL": nowhere, "AWS_EC2_METADATA_DISABLED": "true",
		"AWS_ACCESS_KEY_ID": accessKey, "AWS_SECRET_ACCESS_KEY": secretKey,
		"AWS_CONFIG_FILE": filepath.Join(home, "config"), "AWS_SHARED_CREDENTIALS_FILE": filepath.Join(home, "credentials"),
	} {
		t.Setenv(name, value)
	}
}

// Fault answers a request in place of the server, which is next.
type Fault func(w http.ResponseWriter, r *http.Request, next http.Handler)

// Server is the front of a handler.
type Server struct {
	URL string
	// Sent counts the bytes of all bodies.
	Sent atomic.Int64

	mu       sync.Mutex
	fault    Fault
	requests []*http.Request
}

// Serve starts a server that ends with the test.
func Serve(t testing.TB, handler http.Handler) *Server {
	Isolate(t)
	s := &Server{}
	running := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		fault := s.fault
		s.requests = append(s.requests, r.Clone(r.Context()))
		s.mu.Unlock()
		if w = (counted{w, &s.Sent}); fault != nil {
			fault(w, r, handler)
		} else {
			handler.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(func() {
		running.CloseClientConnections()
		running.Close()
	})
	s.URL = running.URL
	return s
}

// Spoil sets the fault that meets each request from now on. nil ends it.
func (s *Server) Spoil(fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault = fault
}

// Requests returns those so far whose path and query hold some text.
func (s *Server) Requests(text string) []*http.Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(s.requests), func(r *http.Request) bool { return !strings.Contains(r.RequestURI, text) })
}

type counted struct {
	http.ResponseWriter
	sent *atomic.Int64
}

func (c counted) Write(p []byte) (int, error) {
	c.sent.Add(int64(len(p)))
	return c.ResponseWriter.Write(p)
}

func (c counted) Unwrap() http.ResponseWriter { return c.ResponseWriter }

// Web serves files with ranges and ETags, and lists nothing.
func Web(t testing.TB, files testpack.Files) *Server { return Serve(t, Static(files)) }

// Static is the handler of Web.
func Static(files testpack.Files) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if content, ok := files[r.URL.Path[1:]]; ok {
			serveContent(w, r, content)
		} else {
			http.NotFound(w, r)
		}
	})
}

func serveContent(w http.ResponseWriter, r *http.Request, content string) {
	if w.Header().Get("ETag") == "" {
		w.Header().Set("ETag", fmt.Sprintf(`"%.8x"`, sha256.Sum256([]byte(content))))
	}
	http.ServeContent(w, r, "", time.Time{}, strings.NewReader(content))
}
