// Reads a google.rpc.Status from standard input and prints its envelope's chain, going by nothing but
// envelope.proto and the code generated from it.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/protobuf/proto"

	errwirev1 "interop/gen/errwire/v1"
)

type link struct {
	Message    string   `json:"message"`
	Service    string   `json:"service"`
	Identities []string `json:"identities"`
	Numbers    []string `json:"numbers"`
	Frames     []string `json:"frames"`
	Details    []string `json:"details"`
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func hash[T rune | byte](h uint32, numbers []T) uint32 {
	for _, n := range numbers {
		h = (h ^ uint32(n)) * 16777619
	}
	return h
}

func hashText(text string) uint32 { return hash(2166136261, []rune(text)) }

func main() {
	bytes, err := io.ReadAll(os.Stdin)
	check(err)
	var status spb.Status
	check(proto.Unmarshal(bytes, &status))
	var envelope errwirev1.Envelope
	var info errdetails.ErrorInfo
	check(status.Details[0].UnmarshalTo(&info))
	check(status.Details[len(status.Details)-1].UnmarshalTo(&envelope))

	sum := hashText(info.Domain + "/" + info.Reason)
	for key, value := range info.Metadata {
		sum += hashText(key + "=" + value)
	}
	if sum != envelope.ErrorInfoHash {
		log.Fatal("the envelope is stale")
	}
	types := map[uint32]string{}
	for _, detail := range status.Details {
		name := string(detail.MessageName())
		types[hash(hashText(name), detail.Value)] = name
	}

	text := append([]string{""}, envelope.Strings...)
	links := make([]link, len(envelope.Nodes))
	for at := len(links) - 1; at >= 0; at-- {
		node, l := envelope.Nodes[at], &links[at]
		l.Message = text[node.Text]
		if node.Mode == errwirev1.Mode_MODE_PREPEND && node.Cause != 0 {
			l.Message += ": " + links[node.Cause].Message
		}
		if int(node.Process) < len(envelope.Services) {
			l.Service = text[envelope.Services[node.Process]]
		}
		for _, identity := range node.Identities {
			name := text[identity.Domain] + "/" + text[identity.Reason]
			if identity.InErrorInfo {
				name = info.Domain + "/" + info.Reason
			}
			l.Identities = append(l.Identities, name)
			for _, field := range identity.Fields {
				if number, ok := field.Value.Kind.(*errwirev1.Value_Number); ok {
					l.Numbers = append(l.Numbers, fmt.Sprint(text[field.Name], "=", number.Number))
				}
			}
		}
		for _, n := range node.Frames {
			frame := envelope.Frames[4*n:]
			l.Frames = append(l.Frames, fmt.Sprint(text[frame[1]], ":", frame[2]))
		}
		for _, detail := range node.Details {
			l.Details = append(l.Details, types[detail.Hash])
		}
	}
	check(json.NewEncoder(os.Stdout).Encode(links))
}
