package usda

// listOp is the way in which a statement edits a list. Its values are those of asset.Edit.
type listOp uint8

const (
	opExplicit listOp = iota
	opAdd
	opPrepend
	opAppend
	opDelete
	opReorder
	opCount
)

func listOpNamed(word []byte) listOp {
	switch string(word) {
	case "add":
		return opAdd
	case "prepend":
		return opPrepend
	case "append":
		return opAppend
	case "delete":
		return opDelete
	case "reorder":
		return opReorder
	}
	return opExplicit
}

// adds reports whether the items become part of the list.
func (op listOp) adds() bool { return op < opDelete }

// editedList reads None, one item or a list of them. The function item reads one, and returns a key that equal items
// share, or 0 if it cannot tell. It returns how many there were.
func (p *parser) editedList(op listOp, item func() key) (count int) {
	if p.peek() == '[' {
		p.scopes.push()
		for more := p.open('[', ']'); more; more = p.nextItem(']') {
			if k := item(); k != 0 && !p.scopes.top().isNew(k) {
				p.failf("the item that ends here is already in this list")
			}
			count++
		}
		p.scopes.pop()
	} else if !p.acceptWord("None") {
		item()
		count++
	}
	if count == 0 && op != opExplicit {
		p.failf("a list edit needs at least one item; to clear the list, drop the word before the name")
	}
	return count
}

func (p *parser) pathList(use pathUse, op listOp) {
	p.editedList(op, func() key { return p.path(use) })
}

// settleList is settle for a list, which is either explicit or edited: a statement of one sort clears the other.
func (p *parser) settleList(list key, op listOp, from int) {
	for other := range opCount {
		if (other == opExplicit) != (op == opExplicit) {
			p.settle(list.with(key(other)), p.refCount())
		}
	}
	p.settle(list.with(key(op)), from)
}
