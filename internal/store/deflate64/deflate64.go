// Package deflate64 inflates zip method 9, which Windows Explorer writes for files past 2 GB. It is DEFLATE
// (RFC 1951) with three changes: the window is 64 kB, distance codes 30 and 31 reach into its far half, and
// length code 285 takes 16 extra bits.
package deflate64

import (
	"bufio"
	"errors"
	"io"
)

// ErrCorrupt says that the stream breaks the format.
var ErrCorrupt = errors.New("the Deflate64 stream is corrupt")

const (
	window    = 1 << 16
	batch     = 1 << 17
	endOfData = 256
)

// NewReader inflates r. A stream that is cut off ends in io.ErrUnexpectedEOF.
func NewReader(r io.Reader) io.Reader {
	return &reader{in: bits{r: bufio.NewReaderSize(r, 32<<10)}}
}

type reader struct {
	in bits
	// out holds the window, and from given on what is yet to be handed over.
	out   []byte
	given int
	err   error

	last, coded        bool
	storedLeft         int
	symbols, distances code
}

func (r *reader) Read(p []byte) (int, error) {
	for r.given == len(r.out) && r.err == nil {
		if len(r.out) > window {
			r.out = r.out[:copy(r.out, r.out[len(r.out)-window:])]
			r.given = window
		}
		err := r.step()
		if r.err = err; r.in.err != nil {
			r.out, r.err = r.out[:r.given], r.in.err
		}
	}
	if r.given == len(r.out) {
		return 0, r.err
	}
	n := copy(p, r.out[r.given:])
	r.given += n
	return n, nil
}

func (r *reader) step() error {
	for len(r.out)-r.given < batch && r.in.err == nil {
		var err error
		switch {
		case r.coded:
			err = r.decode()
		case r.storedLeft > 0:
			for ; r.storedLeft > 0; r.storedLeft-- {
				r.out = append(r.out, byte(r.in.take(8)))
			}
		case r.last:
			err = io.EOF
		default:
			err = r.startBlock()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) startBlock() error {
	r.last = r.in.take(1) == 1
	switch r.in.take(2) {
	case 0:
		r.in.take(r.in.count % 8)
		if r.storedLeft = r.in.take(16); r.storedLeft != r.in.take(16)^0xffff {
			return ErrCorrupt
		}
		return nil
	case 1:
		return r.useCodes(fixedLengths(), 288)
	case 2:
		return r.readCodes()
	}
	return ErrCorrupt
}

func fixedLengths() (lengths []uint8) {
	for _, run := range [...]struct{ count, length int }{{144, 8}, {112, 9}, {24, 7}, {8, 8}, {32, 5}} {
		for range run.count {
			lengths = append(lengths, uint8(run.length))
		}
	}
	return lengths
}

func (r *reader) readCodes() error {
	symbols, distances, given := 257+r.in.take(5), 1+r.in.take(5), 4+r.in.take(4)
	var ofLengths [19]uint8
	order := [...]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	for _, symbol := range order[:given] {
		ofLengths[symbol] = uint8(r.in.take(3))
	}
	if !r.symbols.build(ofLengths[:]) {
		return ErrCorrupt
	}
	lengths := make([]uint8, 0, symbols+distances)
	for len(lengths) < cap(lengths) {
		length, count := uint8(0), 1
		switch symbol := r.symbols.next(&r.in); {
		case symbol < 0, symbol == 16 && len(lengths) == 0:
			return ErrCorrupt
		case symbol == 16:
			length, count = lengths[len(lengths)-1], 3+r.in.take(2)
		case symbol == 17:
			count = 3 + r.in.take(3)
		case symbol == 18:
			count = 11 + r.in.take(7)
		default:
			length = uint8(symbol)
		}
		if len(lengths)+count > cap(lengths) {
			return ErrCorrupt
		}
		for range count {
			lengths = append(lengths, length)
		}
	}
	return r.useCodes(lengths, symbols)
}

func (r *reader) useCodes(lengths []uint8, symbols int) error {
	if r.coded = r.symbols.build(lengths[:symbols]) && r.distances.build(lengths[symbols:]); !r.coded {
		return ErrCorrupt
	}
	return nil
}

// decode reads a coded block until it ends or a batch is ready.
func (r *reader) decode() error {
	for len(r.out)-r.given < batch && r.in.err == nil {
		symbol := r.symbols.next(&r.in)
		switch {
		case symbol < 0 || symbol > 285:
			return ErrCorrupt
		case symbol < endOfData:
			r.out = append(r.out, byte(symbol))
			continue
		case symbol == endOfData:
			r.coded = false
			return nil
		}
		length := 3
		if symbol == 285 {
			length += r.in.take(16)
		} else {
			length += r.in.number(symbol-257, 2)
		}
		if symbol = r.distances.next(&r.in); symbol < 0 {
			return ErrCorrupt
		}
		from := len(r.out) - 1 - r.in.number(symbol, 1)
		if from < 0 {
			return ErrCorrupt
		}
		for end := len(r.out) + length; len(r.out) < end; {
			r.out = append(r.out, r.out[from:min(len(r.out), from+end-len(r.out))]...)
		}
	}
	return nil
}
