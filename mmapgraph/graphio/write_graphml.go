package graphio

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	rows "github.com/strata/strata/internal/table"
)

func (e *export) writeGraphML(ctx context.Context, w io.Writer) error {
	order := e.g.ByID()
	text, unfit, err := firstUnfitID(ctx, e.g, order, func(_ int, id []byte) bool { return fitsXML(id) })
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(e.LabelNames, func(name string) bool { return !fitsXML([]byte(name)) }); i >= 0 {
		text, unfit = e.LabelNames[i], true
	}
	if unfit {
		// A replacement character could make two nodes one.
		return fmt.Errorf("GraphML cannot hold %+q, since XML allows neither control characters nor invalid UTF-8; write an edge list instead", text)
	}
	if _, err := io.WriteString(w, e.graphMLHead()); err != nil {
		return err
	}
	nodes := rows.Table{Rows: len(order), Fill: func(r *rows.Row, i int) { e.nodeElement(r, order[i]) }}
	if err := nodes.Write(ctx, w, rows.XML); err != nil {
		return err
	}
	if err := e.listing(ctx, nil, e.edgeElement).Write(ctx, w, rows.XML); err != nil {
		return err
	}
	_, err = io.WriteString(w, "</graph>\n</graphml>\n")
	return err
}

func fitsXML(text []byte) bool {
	return utf8.Valid(text) && !bytes.ContainsFunc(text, func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
	})
}

func (e *export) graphMLHead() string {
	const key = `<key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>` + "\n"
	head := xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n"
	if e.Labels != nil {
		head += fmt.Sprintf(key, "cluster", "node", e.labelType())
	}
	if e.weights != nil {
		head += fmt.Sprintf(key, "weight", "edge", "double")
	}
	if e.g.Directed() {
		return head + `<graph edgedefault="directed">` + "\n"
	}
	return head + `<graph edgedefault="undirected">` + "\n"
}

// labelType returns the GraphML type that gives every label back as written.
func (e *export) labelType() string {
	for _, name := range e.LabelNames {
		if n, err := strconv.ParseInt(name, 10, 32); err != nil || strconv.FormatInt(n, 10) != name {
			return "string"
		}
	}
	return "int"
}

func (e *export) nodeElement(r *rows.Row, v uint32) {
	r.Markup(`<node id="`)
	r.ID(e.g, v)
	if e.Labels == nil || e.Labels[v] < 0 {
		r.Markup(`"/>`)
		return
	}
	r.Markup(`"><data key="cluster">`)
	e.label(r, v)
	r.Markup(`</data></node>`)
}

func (e *export) edgeElement(r *rows.Row, u uint32, to rows.Neighbor) {
	r.Markup(`<edge source="`)
	r.ID(e.g, u)
	r.Markup(`" target="`)
	r.ID(e.g, to.Vertex)
	if e.weights == nil {
		r.Markup(`"/>`)
		return
	}
	r.Markup(`"><data key="weight">`)
	r.Float(e.weight(u, to))
	r.Markup(`</data></edge>`)
}
