#include <math.h>
#include <string.h>

#include "support.h"

#define BYTES(text) text, sizeof(text) - 1

static char decoded[1 << 20];

/* Reads in small steps, so that characters fall across them. */
static qv_status decode(const char *bytes, size_t length, qv_fault *fault) {
    FILE *file = open_file(save_bytes("text", bytes, length), "rb");
    qv_text *text = NULL;
    qv_status status = qv_text_create(file, "text", &text, fault);
    size_t total = 0;
    for (size_t got = 7; status == QV_OK && got == 7; total += got)
        status = qv_text_read(text, decoded + total, 7, &got, fault);
    decoded[total] = '\0';
    qv_text_destroy(text);
    assert_int_equal(fclose(file), 0);
    return status;
}

static void assert_decodes(const char *bytes, size_t length, const char *expected) {
    assert_int_equal(decode(bytes, length, NULL), QV_OK);
    assert_string_equal(decoded, expected);
}

TEST(every_encoding_gives_the_same_text) {
    const char *expected = "x,\xC3\xA9\xE2\x82\xAC\n";
    assert_decodes(BYTES("x,\xC3\xA9\xE2\x82\xAC\n"), expected);
    assert_decodes(BYTES("\xEF\xBB\xBFx,\xC3\xA9\xE2\x82\xAC\n"), expected);
    assert_decodes(BYTES("x,\xE9\x80\n"), expected);
    assert_decodes(BYTES("\xFF\xFEx\0,\0\xE9\0\xAC\x20\n\0"), expected);
    assert_decodes(BYTES("x\0,\0\xE9\0\xAC\x20\n\0"), expected);
    assert_decodes(BYTES("\xFE\xFF\0x\0,\0\xE9\x20\xAC\0\n"), expected);
    assert_decodes(BYTES("\0x\0,\0\xE9\x20\xAC\0\n"), expected);
    assert_decodes(BYTES("\xFF\xFE\0\0x\0\0\0,\0\0\0\xE9\0\0\0\xAC\x20\0\0\n\0\0\0"), expected);
    assert_decodes(BYTES("\0\0\0x\0\0\0,\0\0\0\xE9\0\0\x20\xAC\0\0\0\n"), expected);
    assert_decodes(BYTES(""), "");
}

TEST(surrogates_pair_up_and_a_lone_one_is_replaced) {
    assert_decodes(BYTES("\xFF\xFE\x3D\xD8\x00\xDE"), "\xF0\x9F\x98\x80");
    assert_decodes(BYTES("\xFF\xFE\x3D\xD8x\0"), "\xEF\xBF\xBDx");
}

TEST(an_overlong_sequence_is_not_taken_for_utf8) {
    assert_decodes(BYTES("\xC0\xAF"), "\xC3\x80\xC2\xAF");
}

TEST(all_line_ends_become_one) {
    assert_decodes(BYTES("a\r\nb\rc\n\r\r\nd\x1A"), "a\nb\nc\n\n\nd");
}

TEST(characters_and_line_ends_survive_the_ends_of_chunks) {
    /* Seven bytes a line: over seven chunks of a power of two, each place falls on an end. */
    enum {
        LINES = 70000
    };
    static char bytes[7 * LINES];
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = "a\xF0\x9F\x98\x80\r\n"[i % 7];
    assert_int_equal(decode(bytes, sizeof bytes, NULL), QV_OK);
    assert_int_equal(strlen(decoded), 6 * LINES);
    for (size_t i = 0; i < LINES; i++)
        assert_memory_equal(decoded + 6 * i, "a\xF0\x9F\x98\x80\n", 6);
}

TEST(binary_data_and_half_a_character_are_refused) {
    qv_fault fault;
    assert_int_equal(decode(BYTES("x,y\n1,2\0\0\0\0"), &fault), QV_BAD_MAP);
    assert_has(fault.message, "text: it holds zero bytes");
    assert_int_equal(decode(BYTES("\xFF\xFEx\0y"), &fault), QV_BAD_MAP);
    assert_has(fault.message, "middle of a character");
}

TEST(maps_of_every_format_are_read_in_utf16_with_crlf_and_in_capitals) {
    static const char *const maps[] = {
        "polygon ((0 0, 2 0,\r\n2 1, 0 1, 0 0))\r\n",
        "TYPE OCTILE\r\nHEIGHT 1\r\nWIDTH 3\r\nMAP\r\n..@\r\n",
        "MESH\r\n3\r\n3 1\r\n0 0\r\n2 0\r\n0 2\r\n1 3 1 2 3 0 0 0\r\n",
        "{\"TYPE\": \"POLYGON\",\r\n\"COORDINATES\": [[[200,0],[202,0],[200,2],[200,0]]]}",
        "IMAGE: two.pgm\r\nResolution: 1\r\nORIGIN: [0, 0, 0]\r\nFREE_THRESH: 0.1\r\nMODE: Scale"};
    save("two.pgm", "P2 3 1 255 255 255 0");
    for (size_t m = 0; m < COUNT(maps); m++) {
        char wide[256] = "\xFF\xFE";
        size_t length = strlen(maps[m]);
        for (size_t i = 0; i < length; i++) wide[2 + 2 * i] = maps[m][i];
        qv_plan *plan = read_file(save_bytes("map", wide, 2 + 2 * length), NULL);
        assert_near(area_of(plan, QV_LAYER_MAP), 2, 1e-12);
        qv_plan_destroy(plan);
    }
}

TEST(other_files_are_named_for_what_they_are) {
    assert_file_refused(save_bytes("a b.shp", BYTES("\0\0\x27\x0A\0\0\0\0")), NULL, QV_BAD_MAP,
                        "a Shapefile");
    assert_file_refused(save_bytes("a.gpkg", BYTES("SQLite format 3\0\x10\0")), NULL, QV_BAD_MAP,
                        "a GeoPackage");
    assert_refused("<?xml version=\"1.0\"?><notes/>", NULL, "XML, such as KML");
    assert_refused("PK\3\4", NULL, "ZIP archive");
    assert_refused("P5 1 1 255 x", NULL, "give the YAML file");
    assert_refused("x,y\n1,2\n", NULL, "map, line 1: expected a map (WKT, GeoJSON");
    assert_refused(" \n", NULL, "map: the file is empty");
    assert_file_refused("absent", NULL, QV_BAD_MAP, "absent: cannot open it");
    assert_file_refused(".", NULL, QV_BAD_MAP, ".: cannot read it");
}

TEST(a_suggested_command_has_the_name_as_one_harmless_word) {
    static const char *const names[][2] = {{"a b", " 'a b'"},
                                           {"it's `x` $(y)", " 'it'\\''s `x` $(y)'"},
                                           {"-o", " './-o'"},
                                           {"new\nline", " FILE"},
                                           {"caf\xE9", " FILE"}};
    for (size_t i = 0; i < COUNT(names); i++) {
        char ending[64] = "part.geojson";
        APPEND(ending, "%s", names[i][1]);
        save(names[i][0], "POLYGON ((-180 -80, 180 -80, 180 80, -180 80, -180 -80))");
        assert_file_refused(names[i][0], OPTIONS(.coordinates = QV_COORDINATES_LONLAT), QV_BAD_MAP,
                            ending);
    }
}

TEST(senseless_arguments_are_refused) {
    assert_file_refused(NULL, NULL, QV_BAD_ARGUMENT, "NULL");
    assert_file_refused("map", &(qv_plan_options){0}, QV_BAD_ARGUMENT, "QV_PLAN_OPTIONS_INIT");
    assert_file_refused("map", OPTIONS(.weld = NAN), QV_BAD_ARGUMENT, "weld");
    assert_file_refused("map", OPTIONS(.layer_count = 1), QV_BAD_ARGUMENT, "layer");
    assert_file_refused("map", OPTIONS(.where = ""), QV_BAD_ARGUMENT, "condition");
    assert_file_refused("map", OPTIONS(.radius = -1), QV_BAD_ARGUMENT, "radius");
    assert_int_equal(qv_text_create(NULL, "name", NULL, NULL), QV_BAD_ARGUMENT);
}

TEST(options_past_their_size_are_not_read) {
    qv_plan_options older = {.size = offsetof(qv_plan_options, radius), .radius = -1};
    assert_reads(ROOM, &older, 100, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(surrogates_pair_up_and_a_lone_one_is_replaced),
        cmocka_unit_test(an_overlong_sequence_is_not_taken_for_utf8),
        cmocka_unit_test(all_line_ends_become_one),
        cmocka_unit_test(characters_and_line_ends_survive_the_ends_of_chunks),
        cmocka_unit_test(binary_data_and_half_a_character_are_refused),
        cmocka_unit_test(maps_of_every_format_are_read_in_utf16_with_crlf_and_in_capitals),
        cmocka_unit_test(other_files_are_named_for_what_they_are),
        cmocka_unit_test(a_suggested_command_has_the_name_as_one_harmless_word),
        cmocka_unit_test(senseless_arguments_are_refused),
        cmocka_unit_test(options_past_their_size_are_not_read),
    };
    return RUN_TESTS(tests);
}
