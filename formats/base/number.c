/* Decimals to doubles and back, exactly, whatever the locale.
 *
 * Coordinates have at most 19 digits and a modest exponent, and for those both directions fit in
 * 128-bit integers. Anything else goes through the C library, in a form that has no decimal mark
 * and so means the same in every locale. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "quickvis_formats.h"

enum {
    WORD_DIGITS = 19,      /* as many as always fit in 64 bits */
    FIVES_MAX = 27,        /* the highest power of five that does */
    DECISIVE_DIGITS = 768, /* no tie between two doubles has more */
    EXPONENT_CAP = 1000000000
};

/* The number digits * 10^exponent. */
typedef struct decimal {
    uint64_t digits;
    int64_t exponent;
} decimal;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 wide;

static uint64_t power_of_five(int exponent) {
    static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    static const uint64_t high[] = {1, 390625, 152587890625, 59604644775390625};
    return low[exponent % 8] * high[exponent / 8];
}

static double power_of_two(int exponent) {
    uint64_t bits = (uint64_t)(exponent + 1023) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

static bool scale_quickly(decimal number, double *value) {
    if (number.exponent < -FIVES_MAX || number.exponent > FIVES_MAX) return false;
    int exponent = (int)number.exponent;
    uint64_t five = power_of_five(abs(exponent));
    if (exponent >= 0) {
        *value = (double)((wide)number.digits * five) * power_of_two(exponent);
        return true;
    }
    /* The shift gives a quotient of 62 or 63 bits. Its last bit then stands for the remainder, so
     * that the one rounding, in the conversion, sees whether this is a true tie. */
    int shift = 62 + __builtin_clzll(number.digits) - __builtin_clzll(five);
    wide dividend = (wide)number.digits << shift;
    uint64_t quotient = (uint64_t)(dividend / five);
    quotient |= (wide)quotient * five != dividend;
    *value = (double)(int64_t)quotient * power_of_two(exponent - shift);
    return true;
}

/* Scales the interval of reals that round to the value until it holds some integers, then drops
 * digits for as long as it still holds one. */
static bool shorten_quickly(double value, decimal *number) {
    if (value < 1e-10 || value >= 1e15) return false;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t hidden = (uint64_t)1 << 52;
    uint64_t mantissa = (bits & (hidden - 1)) | hidden;
    int binary = (int)(bits >> 52) - 1023;

    int scale = 16 - (int)floor(binary * 0.30102999566398120); /* to 17 or 18 digits */
    int shift = 54 - binary - scale;
    wide five = power_of_five(scale);
    wide middle = five * mantissa * 4;
    /* The ends have one binary place too many to be integers, so their ties never matter. */
    uint64_t above = (uint64_t)((middle + 2 * five) >> shift);
    uint64_t below = (uint64_t)((middle - (mantissa == hidden ? 1 : 2) * five) >> shift);

    uint64_t digits = (uint64_t)(middle >> shift);
    bool round_up = (middle >> (shift - 1)) & 1;
    for (; above / 10000 > below / 10000; above /= 10000, below /= 10000, scale -= 4) {
        round_up = digits % 10000 >= 5000;
        digits /= 10000;
    }
    for (; above / 10 > below / 10; above /= 10, below /= 10, scale--) {
        round_up = digits % 10 >= 5;
        digits /= 10;
    }
    *number = (decimal){digits + (digits == below || (round_up && digits < above)), -scale};
    return true;
}
#else
#define scale_quickly(number, value) false
#define shorten_quickly(value, number) false
#endif

/* `exponent` applies to the digits of the text, read as one whole number. */
static double scale_slowly(const char *text, const char *end, int64_t exponent) {
    char plain[DECISIVE_DIGITS + 32];
    size_t count = 0;
    bool dropped_some = false;
    for (; text < end; text++) {
        if (!is_digit(*text) || (count == 0 && *text == '0')) continue;
        if (count < DECISIVE_DIGITS) {
            plain[count++] = *text;
        } else {
            dropped_some |= *text != '0';
            exponent++;
        }
    }
    plain[count++] = dropped_some ? '1' : '0';
    (void)snprintf(plain + count, sizeof plain - count, "e%lld", (long long)exponent - 1);
    return strtod(plain, NULL);
}

static const char *read_sign(const char *at, const char *end, bool *negative) {
    /* Word processors and some locales write U+2212 for the minus. */
    *negative = end - at >= 3 && memcmp(at, "\xE2\x88\x92", 3) == 0;
    if (*negative) return at + 3;
    *negative = at < end && *at == '-';
    return at + (*negative || (at < end && *at == '+'));
}

static const char *read_digits(const char *at, const char *end, uint64_t *digits) {
    for (; at < end && is_digit(*at); at++) *digits = *digits * 10 + (uint64_t)(*at - '0');
    return at;
}

static const char *read_exponent(const char *at, const char *end, int64_t *exponent) {
    if (at == end || (*at != 'e' && *at != 'E')) return at;
    bool negative;
    const char *digit = read_sign(at + 1, end, &negative);
    if (digit == end || !is_digit(*digit)) return at;
    int64_t size = 0;
    for (; digit < end && is_digit(*digit); digit++)
        if (size < EXPONENT_CAP) size = size * 10 + (*digit - '0');
    *exponent += negative ? -size : size;
    return digit;
}

size_t qv_number_parse(const char *text, size_t length, char point, double *value) {
    if (!text || !value) return 0;
    const char *end = text + length;
    bool negative;
    const char *first = read_sign(text, end, &negative);

    decimal number = {0, 0};
    const char *last = read_digits(first, end, &number.digits);
    ptrdiff_t count = last - first;
    if (last < end && *last == point) {
        const char *fraction = last + 1;
        last = read_digits(fraction, end, &number.digits);
        number.exponent = fraction - last;
        count += last - fraction;
    }
    if (count == 0) return 0;
    for (const char *c = first; count > WORD_DIGITS && (*c == '0' || *c == point); c++)
        count -= *c == '0';
    const char *stop = read_exponent(last, end, &number.exponent);

    double size = 0;
    if (count > WORD_DIGITS || (number.digits && !scale_quickly(number, &size)))
        size = scale_slowly(first, last, number.exponent);
    if (size > DBL_MAX) return 0;
    *value = negative ? -size : size;
    return (size_t)(stop - text);
}

static decimal shorten_slowly(double value) {
    decimal number = {0, 0};
    for (int places = 0; places < DBL_DECIMAL_DIG; places++) {
        char text[64];
        (void)snprintf(text, sizeof text, "%.*e", places, value);
        const char *mark = strchr(text, 'e');
        number = (decimal){0, strtol(mark + 1, NULL, 10) - places};
        for (const char *c = text; c < mark; c++) c = read_digits(c, mark, &number.digits);
        if (scale_slowly(text, mark, number.exponent) == value) break;
    }
    return number;
}

/* Writes the digits so that they stop at `end`, and returns where they start. */
static char *write_backwards(uint64_t digits, char *end) {
    for (; digits >= 100; digits /= 100) {
        unsigned pair = (unsigned)(digits % 100);
        *--end = (char)('0' + pair % 10);
        *--end = (char)('0' + pair / 10);
    }
    *--end = (char)('0' + digits % 10);
    if (digits >= 10) *--end = (char)('0' + digits / 10);
    return end;
}

/* Writes `count` digits with the decimal point after the first `whole`, padding with zeros. */
static char *write_positional(char *out, const char *digits, size_t count, int whole) {
    if (whole <= 0) {
        size_t zeros = (size_t)(2 - whole);
        memset(out, '0', zeros);
        out[1] = '.';
        memcpy(out + zeros, digits, count);
        return out + zeros + count;
    }
    size_t before = (size_t)whole;
    if (before >= count) {
        memset(out, '0', before);
        memcpy(out, digits, count);
        return out + before;
    }
    memcpy(out, digits, before);
    out[before] = '.';
    memcpy(out + before + 1, digits + before, count - before);
    return out + count + 1;
}

size_t qv_number_format(double value, char text[QV_NUMBER_SIZE]) {
    if (!isfinite(value))
        return (size_t)snprintf(text, QV_NUMBER_SIZE, "%s",
                                isnan(value) ? "nan" : (value < 0 ? "-inf" : "inf"));
    char *out = text;
    if (value < 0) *out++ = '-';
    decimal number = {0, 0};
    if (value != 0 && !shorten_quickly(fabs(value), &number)) number = shorten_slowly(fabs(value));

    char room[WORD_DIGITS + 1];
    const char *digits = write_backwards(number.digits, room + sizeof room);
    size_t count = (size_t)(room + sizeof room - digits);
    int whole = (int)count + (int)number.exponent;
    if (whole > -6 && whole <= 21) { /* JSON's usual choice */
        out = write_positional(out, digits, count, whole);
    } else {
        out = write_positional(out, digits, count, 1);
        out += snprintf(out, sizeof "e-324", "e%+d", (whole - 1) % 1000);
    }
    *out = '\0';
    return (size_t)(out - text);
}
