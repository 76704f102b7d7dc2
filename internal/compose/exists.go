package compose

// primAt is a prim's path in a stack.
type primAt struct {
	stack *stack
	path  string
}

// answer says whether anything could supply a prim.
type answer struct {
	absent bool
	// classes holds, for an absent prim, the paths that it inherits from. Each stack that refers to it may hold
	// a class at the same place, and supply the prim from there.
	classes []string
}

// possible is the answer for a prim that exists, and wherever that is not sure.
var possible = &answer{}

// isAbsent reports whether no layer, variant, arc, class or relocation could supply a prim.
func (s *Scene) isAbsent(st *stack, path string) bool {
	q := question{Scene: s, left: MaxQuestionSteps}
	return q.ask(st, path).absent
}

// question is one search for a prim.
type question struct {
	*Scene
	left int
}

func (q *question) step(count int) bool {
	q.left -= count
	return q.Scene.step(count) && q.left >= 0
}

func (q *question) ask(st *stack, path string) *answer {
	if st.gap != noGap || len(path) > maxPathBytes || !q.step(1) {
		return possible
	}
	// Most arcs end here, and are not worth remembering.
	if q.hasSpec(st.head, path) {
		return possible
	}
	key := primAt{st, path}
	if known := q.answers[key]; known != nil {
		return known
	}
	q.answers[key] = possible // for a question that leads back to itself
	found := q.search(st, path)
	q.answers[key] = found
	return found
}

func (q *question) search(st *stack, path string) *answer {
	for _, l := range st.layers[1:] {
		if !q.Scene.step(1) || q.hasSpec(l, path) {
			return possible
		}
	}
	found := &answer{absent: true}
	q.Scene.step(len(st.relocates) / 8)
	for _, r := range st.relocates {
		if r.Target != "" && within(path, r.Target) {
			q.follow(found, st, r.Target, primAt{st, r.Path}, path)
		}
	}
	st.along(path, func(at *spec) {
		for _, a := range at.allArcs {
			found.absent = found.absent && len(a.to) > 0
			for _, to := range a.to {
				target := a.target(to)
				switch {
				case !found.absent:
					return
				case target == "":
					found.absent = to.head.outline != nil
				case a.isClass():
					found.classes = append(found.classes, moved(path, at.path(), target))
					fallthrough
				default:
					q.follow(found, st, at.path(), primAt{to, target}, path)
				}
			}
		}
	})
	if !found.absent {
		return possible
	}
	return found
}

// follow asks for path across an arc from a prim of st, and then for the classes that the arc implies in st.
func (q *question) follow(found *answer, st *stack, from string, to primAt, path string) {
	beyond := q.ask(to.stack, moved(path, from, to.path))
	found.absent = found.absent && beyond.absent
	for _, class := range beyond.classes {
		if !found.absent {
			return
		}
		implied := moved(class, to.path, from)
		if implied == path { // it is the very prim that is asked for
			found.classes = append(found.classes, implied)
			continue
		}
		inherited := q.ask(st, implied)
		found.absent = inherited.absent && q.step(len(inherited.classes))
		found.classes = append(append(found.classes, implied), inherited.classes...)
	}
}
