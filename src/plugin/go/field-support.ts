// The Go code that is the same in every file that declares errors. `p` starts the name of each helper.
// It reads and writes fields by reflection, and so works with each of protoc-gen-go's API levels.

export const FIELD_IMPORTS: readonly string[] = [
  "encoding/base64",
  "encoding/json",
  "fmt",
  "math",
  "net/url",
  "strconv",
  "strings",
  "time",
  "google.golang.org/grpc/codes",
  "google.golang.org/protobuf/proto",
  "google.golang.org/protobuf/types/known/timestamppb",
];

/** What turns an error into a status, and an ErrorInfo's metadata into fields. */
export function goFieldSupport(p: string): string[] {
  return `// ${p}Status builds the status. Proxies and clients refuse large trailers, so it gives up
// the longest texts until they fit in 4096 bytes.
func ${p}Status(fields proto.Message, code codes.Code, info *errdetails.ErrorInfo, message, userMessage string) *status.Status {
	info.Metadata = ${p}Metadata(fields)
	// Node discards a header that starts or ends with a space.
	message = strings.Trim(message, " ")
	for {
		// WithDetails fails only for OK and for text that is not UTF-8.
		st, _ := status.New(code, message).WithDetails(info)
		if userMessage != "" {
			st, _ = st.WithDetails(&errdetails.LocalizedMessage{Locale: "en-US", Message: userMessage})
		}
		const headers = 320
		if headers+len(url.QueryEscape(message))+base64.StdEncoding.EncodedLen(proto.Size(st.Proto())) <= 4096 {
			return st
		}
		longest, size := "", -1
		for key, value := range info.Metadata {
			if n := len(key) + len(value); n > size || n == size && key < longest {
				longest, size = key, n
			}
		}
		switch {
		case len(message) > max(size, len(userMessage), 128):
			message = strings.ToValidUTF8(message[:len(message)/2], "") + "..."
		case len(userMessage) > size:
			if userMessage == "" {
				return st
			}
			userMessage = ""
		default:
			delete(info.Metadata, longest)
		}
	}
}

// ${p}Metadata returns the fields as strings, under their JSON names.
func ${p}Metadata(fields proto.Message) map[string]string {
	m := fields.ProtoReflect()
	metadata := map[string]string{}
	for i, all := 0, m.Descriptor().Fields(); i < all.Len(); i++ {
		field := all.Get(i)
		if field.HasPresence() && !m.Has(field) && !field.HasDefault() && field.Cardinality() != protoreflect.Required {
			continue
		}
		texts := ${p}Texts(m, field)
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

// ${p}Text returns a field as a message shows it.
func ${p}Text(fields proto.Message, name protoreflect.Name) string {
	m := fields.ProtoReflect()
	return strings.Join(${p}Texts(m, m.Descriptor().Fields().ByName(name)), ", ")
}

func ${p}Texts(m protoreflect.Message, field protoreflect.FieldDescriptor) (texts []string) {
	if !field.IsList() {
		return []string{${p}Format(field, m.Get(field))}
	}
	for i, list := 0, m.Get(field).List(); i < list.Len(); i++ {
		texts = append(texts, ${p}Format(field, list.Get(i)))
	}
	return texts
}

func ${p}Format(field protoreflect.FieldDescriptor, value protoreflect.Value) string {
	switch v := value.Interface().(type) {
	case string:
		return strings.ToValidUTF8(v, "\\ufffd")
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

// ${p}Read sets each field that the metadata has in a readable form.
func ${p}Read[M proto.Message](fields M, metadata map[string]string) M {
	m := fields.ProtoReflect()
	for i, all := 0, m.Descriptor().Fields(); i < all.Len(); i++ {
		field := all.Get(i)
		text, sent := metadata[field.JSONName()]
		if !sent {
			continue
		}
		if !field.IsList() {
			if value, err := ${p}Parse(field, text); err == nil {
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
			value, err := ${p}Parse(field, text)
			if err != nil {
				m.Clear(field)
				break
			}
			m.Mutable(field).List().Append(value)
		}
	}
	return fields
}

func ${p}Parse(field protoreflect.FieldDescriptor, text string) (protoreflect.Value, error) {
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
}`.split("\n");
}
