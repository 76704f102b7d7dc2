package testserver

import (
	"net/http"
	"strings"
	"sync/atomic"
)

// Always stands for a count of requests that has no end.
const Always = 1 << 30

// On limits a fault to the first few requests whose path and query hold some text.
func On(text string, times int64, fault Fault) Fault {
	var met atomic.Int64
	return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if strings.Contains(r.RequestURI, text) && met.Add(1) <= times {
			fault(w, r, next)
		} else {
			next.ServeHTTP(w, r)
		}
	}
}

// Answer gives a status and a body. The headers are name, value, name, value and so on.
func Answer(status int, body string, headers ...string) Fault {
	return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		w.WriteHeader(status)
		_, _ = w.Write([]byte(body))
	}
}

// IgnoreRange sends whole files.
func IgnoreRange(w http.ResponseWriter, r *http.Request, next http.Handler) {
	r.Header.Del("Range")
	next.ServeHTTP(w, r)
}

// Silent answers nothing until the client gives up.
func Silent(_ http.ResponseWriter, r *http.Request, _ http.Handler) { <-r.Context().Done() }

// CutAfter drops the connection after some bytes of the body.
func CutAfter(bytes int) Fault {
	return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		next.ServeHTTP(&stopping{w, bytes, func() {}}, r)
	}
}

// StallAfter falls silent after some bytes of the body.
func StallAfter(bytes int) Fault {
	return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		next.ServeHTTP(&stopping{w, bytes, func() { <-r.Context().Done() }}, r)
	}
}

type stopping struct {
	http.ResponseWriter
	left int
	wait func()
}

func (s *stopping) Write(p []byte) (int, error) {
	if len(p) <= s.left {
		s.left -= len(p)
		return s.ResponseWriter.Write(p)
	}
	_, _ = s.ResponseWriter.Write(p[:s.left])
	_ = http.NewResponseController(s.ResponseWriter).Flush()
	s.wait()
	panic(http.ErrAbortHandler)
}
