/* As much of XML as the parts of a workbook need: tags, attributes and text, in order. Prefixes of
 * names are dropped, and nothing that a document declares is expanded or fetched. */
#ifndef HL_XML_H
#define HL_XML_H

#include "chunk.h"

typedef struct {
    char *at, *end; /* what is still to be read; text is unescaped in place, behind `at` */
    hl_chunk name, attributes;
    bool opens, closes; /* both for <name/> */
} hl_xml;

/* Moves to the next tag. */
bool hl_xml_next(hl_xml *xml);

/* Moves to the next tag that opens `name`. False at the tag that closes `parent`, or at the end. */
bool hl_xml_find(hl_xml *xml, const char *name, const char *parent);

/* An attribute of the current tag, as it is written; NULL bytes if there is none. */
hl_chunk hl_xml_attribute(const hl_xml *xml, const char *name);

/* Unescapes text of the document in place, once. */
hl_chunk hl_xml_unescape(hl_chunk text);

/* Moves to the next tag as hl_xml_next does, and writes the unescaped text before it at `*to`,
 * which is no further than `at` and moves on. */
bool hl_xml_take_text(hl_xml *xml, char **to);

#endif
