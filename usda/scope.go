package usda

import (
	"hash/maphash"
	"math/bits"
)

// key stands for a name within a scope. The seed is random, so no file can be made to collide, and by chance two
// names out of a million collide once in thirty million runs.
type key uint64

var keySeed = maphash.MakeSeed()

func keyOf(name []byte) key { return key(maphash.Bytes(keySeed, name)) }

// with derives the key of a part of what k names.
func (k key) with(part key) key {
	return key(bits.RotateLeft64(uint64(k), 23))*0x9e3779b97f4a7c15 + part
}

// Parts that keep apart the things which one name can stand for in a prim.
const (
	partPrim key = iota + 1
	partDeclaration
	partDefault
	partSamples
	partSpline
	partArcs
)

// scope remembers names within one prim, dictionary or list: to refuse duplicates where OpenUSD does, and elsewhere
// to let the later statement win.
type scope struct {
	entries []entry
	index   map[key]int // only once entries is too long to search
	room    int         // for this many entries
	holds   bool        // some entry covers dependencies
}

type entry struct {
	key   key
	value uint64
}

const (
	longestSearch = 32
	// Open scopes share room for mostNames, which bounds their memory, but each has room for leastNames. Further
	// names are not remembered, which can only miss a duplicate.
	mostNames, leastNames = 1 << 18, 1 << 8
)

func (s *scope) find(k key) *uint64 {
	if s.index != nil {
		if i, ok := s.index[k]; ok {
			return &s.entries[i].value
		}
		return nil
	}
	for i := range s.entries {
		if s.entries[i].key == k {
			return &s.entries[i].value
		}
	}
	return nil
}

func (s *scope) add(k key, value uint64) {
	if len(s.entries) == s.room {
		return
	}
	if len(s.entries) == longestSearch {
		s.index = make(map[key]int, 4*longestSearch)
		for i, e := range s.entries {
			s.index[e.key] = i
		}
	}
	if s.index != nil {
		s.index[k] = len(s.entries)
	}
	s.entries = append(s.entries, entry{k, value})
}

// isNew adds k, and reports whether it was absent.
func (s *scope) isNew(k key) bool {
	if s.find(k) != nil {
		return false
	}
	s.add(k, 0)
	return true
}

// scopeStack keeps closed scopes, to use their memory again.
type scopeStack struct {
	all  []scope
	open int
}

func (s *scopeStack) push() {
	if s.open == len(s.all) {
		s.all = append(s.all, scope{})
	}
	room := mostNames
	if s.open > 0 {
		room = max(leastNames, s.top().room-len(s.top().entries))
	}
	s.open++
	s.top().room = room
}

func (s *scopeStack) pop() {
	top := s.top()
	if *top = (scope{entries: top.entries[:0]}); cap(top.entries) > 8*longestSearch {
		top.entries = nil
	}
	s.open--
}

func (s *scopeStack) top() *scope { return &s.all[s.open-1] }

func (s *scopeStack) recycled() scopeStack {
	if len(s.all) > 64 {
		return scopeStack{}
	}
	return scopeStack{all: s.all}
}

// settle notes that the value of k holds the dependencies found since from. It withdraws those of an earlier value,
// as OpenUSD keeps only the last.
func (p *parser) settle(k key, from int) {
	if p.refCount() == from && !p.scopes.top().holds || !p.ok() {
		return
	}
	top, span := p.scopes.top(), uint64(from)<<32|uint64(p.refCount())
	if earlier := top.find(k); earlier != nil {
		p.found.Withdraw(int(*earlier>>32), int(uint32(*earlier)))
		*earlier = span
	} else if p.refCount() > from {
		top.add(k, span)
		top.holds = true
	}
}
