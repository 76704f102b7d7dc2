package expr

// typeName words a value's type for messages. It is empty for a type that the language lacks.
func typeName(value any) string {
	switch v := value.(type) {
	case nil:
		return "None"
	case string:
		return "a string"
	case bool:
		return "a boolean"
	case int64:
		return "an integer"
	case []string:
		return "a list of strings"
	case []bool:
		return "a list of booleans"
	case []int64:
		return "a list of integers"
	case []any:
		if len(v) == 0 {
			return "an empty list"
		}
	}
	return ""
}

func isEmptyList(value any) bool {
	_, untyped := value.([]any)
	return untyped
}

// length returns the bytes in a string or the items in a list.
func length(value any) (n int, ok bool) {
	switch v := value.(type) {
	case string:
		return len(v), true
	case []string:
		return len(v), true
	case []bool:
		return len(v), true
	case []int64:
		return len(v), true
	}
	return 0, isEmptyList(value)
}

func makeList(items []any) (any, error) {
	if len(items) == 0 {
		return []any{}, nil
	}
	switch items[0].(type) {
	case string:
		return listOf[string](items)
	case bool:
		return listOf[bool](items)
	case int64:
		return listOf[int64](items)
	}
	return nil, invalid("a list cannot hold %s", typeName(items[0]))
}

func listOf[T any](items []any) (any, error) {
	typed := make([]T, len(items))
	for i, item := range items {
		var ok bool
		if typed[i], ok = item.(T); !ok {
			return nil, invalid("a list cannot hold both %s and %s", typeName(items[0]), typeName(item))
		}
	}
	return typed, nil
}
