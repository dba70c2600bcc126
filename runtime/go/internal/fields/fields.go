// Package fields turns an error's fields into the strings of an ErrorInfo's metadata, and back. It
// uses reflection, and so works with each of protoc-gen-go's API levels.
//
// Without its runtime option, protoc-gen-errwire copies these declarations into each file that
// declares errors, with a prefix on their names. So they are all exported, and need only Go 1.21.
package fields

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/timestamppb"
)

// Metadata returns the fields as strings, under their JSON names.
func Metadata(fields proto.Message) map[string]string {
	m := fields.ProtoReflect()
	metadata := map[string]string{}
	for i, all := 0, m.Descriptor().Fields(); i < all.Len(); i++ {
		field := all.Get(i)
		if field.HasPresence() && !m.Has(field) && !field.HasDefault() && field.Cardinality() != protoreflect.Required {
			continue
		}
		texts := Texts(m, field)
		if !field.IsList() {
			metadata[field.JSONName()] = strings.Join(texts, "")
			continue
		}
		items := make([]any, len(texts))
		for i, text := range texts {
			items[i] = text
			switch m.Get(field).List().Get(i).Interface().(type) {
			case bool, int32, uint32, float32, float64:
				if json.Valid([]byte(text)) {
					items[i] = json.RawMessage(text)
				}
			}
		}
		list, _ := json.Marshal(items)
		metadata[field.JSONName()] = string(list)
	}
	return metadata
}

// Text returns a field as a message shows it.
func Text(fields proto.Message, name protoreflect.Name) string {
	m := fields.ProtoReflect()
	return strings.Join(Texts(m, m.Descriptor().Fields().ByName(name)), ", ")
}

// Texts returns a field's value, or each item of a list.
func Texts(m protoreflect.Message, field protoreflect.FieldDescriptor) (texts []string) {
	if !field.IsList() {
		return []string{Format(field, m.Get(field))}
	}
	for i, list := 0, m.Get(field).List(); i < list.Len(); i++ {
		texts = append(texts, Format(field, list.Get(i)))
	}
	return texts
}

// Format returns one value as the metadata holds it.
func Format(field protoreflect.FieldDescriptor, value protoreflect.Value) string {
	switch v := value.Interface().(type) {
	case string:
		return strings.ToValidUTF8(v, "\ufffd")
	case []byte:
		return base64.StdEncoding.EncodeToString(v)
	case float32, float64:
		if math.IsInf(value.Float(), 0) {
			return strings.TrimPrefix(fmt.Sprint(v), "+") + "inity"
		}
		if text, err := json.Marshal(v); err == nil {
			return string(text)
		}
	case protoreflect.EnumNumber:
		if named := field.Enum().Values().ByNumber(v); named != nil {
			return string(named.Name())
		}
	case protoreflect.Message:
		stamp, _ := v.Interface().(*timestamppb.Timestamp)
		if stamp == nil {
			return ""
		}
		if stamp.GetNanos()%1e6 != 0 {
			return stamp.AsTime().Format(time.RFC3339Nano)
		}
		return stamp.AsTime().Format("2006-01-02T15:04:05.000Z")
	}
	return fmt.Sprint(value.Interface())
}

// Read sets each field that the metadata has in a readable form.
func Read[M proto.Message](fields M, metadata map[string]string) M {
	m := fields.ProtoReflect()
	for i, all := 0, m.Descriptor().Fields(); i < all.Len(); i++ {
		field := all.Get(i)
		text, sent := metadata[field.JSONName()]
		if !sent {
			continue
		}
		if !field.IsList() {
			if value, err := Parse(field, text); err == nil {
				m.Set(field, value)
			}
			continue
		}
		var items []json.RawMessage
		if json.Unmarshal([]byte(text), &items) != nil {
			continue
		}
		for _, item := range items {
			text := string(item)
			_ = json.Unmarshal(item, &text) // An item that is no string is read as it stands.
			value, err := Parse(field, text)
			if err != nil {
				m.Clear(field)
				break
			}
			m.Mutable(field).List().Append(value)
		}
	}
	return fields
}

// Parse is the inverse of Format, and also takes the forms that other peers write.
func Parse(field protoreflect.FieldDescriptor, text string) (protoreflect.Value, error) {
	switch field.Kind() {
	case protoreflect.BoolKind:
		v, err := strconv.ParseBool(strings.ToLower(text))
		return protoreflect.ValueOfBool(v), err
	case protoreflect.Int32Kind, protoreflect.Sint32Kind, protoreflect.Sfixed32Kind:
		v, err := strconv.ParseInt(text, 10, 32)
		return protoreflect.ValueOfInt32(int32(v)), err
	case protoreflect.Int64Kind, protoreflect.Sint64Kind, protoreflect.Sfixed64Kind:
		v, err := strconv.ParseInt(text, 10, 64)
		return protoreflect.ValueOfInt64(v), err
	case protoreflect.Uint32Kind, protoreflect.Fixed32Kind:
		v, err := strconv.ParseUint(text, 10, 32)
		return protoreflect.ValueOfUint32(uint32(v)), err
	case protoreflect.Uint64Kind, protoreflect.Fixed64Kind:
		v, err := strconv.ParseUint(text, 10, 64)
		return protoreflect.ValueOfUint64(v), err
	case protoreflect.FloatKind:
		v, err := strconv.ParseFloat(text, 32)
		return protoreflect.ValueOfFloat32(float32(v)), err
	case protoreflect.DoubleKind:
		v, err := strconv.ParseFloat(text, 64)
		return protoreflect.ValueOfFloat64(v), err
	case protoreflect.BytesKind:
		v, err := base64.RawStdEncoding.DecodeString(strings.NewReplacer("-", "+", "_", "/", "=", "").Replace(text))
		return protoreflect.ValueOfBytes(v), err
	case protoreflect.EnumKind:
		if named := field.Enum().Values().ByName(protoreflect.Name(text)); named != nil {
			return protoreflect.ValueOfEnum(named.Number()), nil
		}
		v, err := strconv.ParseInt(text, 10, 32)
		if err != nil && field.IsList() {
			// A newer sender's value keeps its place.
			return protoreflect.ValueOfEnum(field.Enum().Values().Get(0).Number()), nil
		}
		return protoreflect.ValueOfEnum(protoreflect.EnumNumber(v)), err
	case protoreflect.MessageKind, protoreflect.GroupKind:
		v, err := time.Parse(time.RFC3339Nano, strings.ToUpper(strings.Replace(text, " ", "T", 1)))
		return protoreflect.ValueOfMessage(timestamppb.New(v).ProtoReflect()), err
	}
	return protoreflect.ValueOfString(text), nil
}
