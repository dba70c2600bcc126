package errwire

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"math"
	"time"
)

// A field's value is nil, a string, a float64, a bool, a bigint, a date, a []byte, a []any or a []field.
type field struct {
	name  string
	value any
}

type (
	bigint string  // in decimal
	date   float64 // milliseconds since 1970
)

// valueText returns a value as an ErrorInfo's metadata holds it.
func valueText(value any) string {
	plain := jsonValue(value)
	if text, ok := plain.(string); ok {
		return text
	}
	return jsonText(plain)
}

func jsonText(plain any) string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(plain) // jsonValue leaves nothing that JSON lacks.
	return string(bytes.TrimSpace(out.Bytes()))
}

// jsonValue turns what JSON cannot hold into strings.
func jsonValue(value any) any {
	switch v := value.(type) {
	case bigint:
		return string(v)
	case []byte:
		return base64.StdEncoding.EncodeToString(v)
	case date:
		if math.IsNaN(float64(v)) || math.Abs(float64(v)) > 8.64e15 {
			return "Invalid Date"
		}
		return time.UnixMilli(int64(v)).UTC().Format("2006-01-02T15:04:05.000Z")
	case float64:
		switch {
		case math.IsNaN(v):
			return "NaN"
		case math.IsInf(v, 1):
			return "Infinity"
		case math.IsInf(v, -1):
			return "-Infinity"
		}
	case []any:
		list := make([]any, len(v))
		for i, item := range v {
			list[i] = jsonValue(item)
		}
		return list
	case []field:
		record := make(map[string]any, len(v))
		for _, f := range v {
			record[f.name] = jsonValue(f.value)
		}
		return record
	}
	return value
}

// valueSize returns roughly the bytes that a value takes in an envelope.
func valueSize(value any) int {
	size := 4
	switch v := value.(type) {
	case string:
		size += len(v)
	case bigint:
		size += len(v)
	case []byte:
		size += len(v)
	case []any:
		for _, item := range v {
			size += valueSize(item)
		}
	case []field:
		for _, f := range v {
			size += len(f.name) + valueSize(f.value)
		}
	default:
		size += 8
	}
	return size
}
