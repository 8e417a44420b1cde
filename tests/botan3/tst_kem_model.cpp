// The prover's model of a post-quantum suite.

#include "engine/prover/prover.h"
#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;

class KemModelTest : public QObject {
    Q_OBJECT

    static QString modelIn(Method method) {
        ProofRequest request;
        request.settings.suite = parseSuite("pq1");
        return text(modelOf(request, method));
    }

private slots:
    void encapsulatesInMethods0And4() {
        for (const Method method : {Method::SigSig, Method::Psk}) {
            const QString model = modelIn(method);
            VERIFY_CONTAINS(model, "let G_Y = KEM_ciphertext(Y, G_X) in");
            VERIFY_CONTAINS(model, "let G_XY = KEM_secret(Y, G_X) in");
            VERIFY_CONTAINS(model, "let G_XY = Decapsulate(X, G_Y) in");
            QVERIFY(!model.contains("ECDH"));
        }
    }

    void refusesStaticDiffieHellman() {
        for (const Method method : {Method::SigStat, Method::StatSig, Method::StatStat})
            QCOMPARE(errorOf([&] { modelIn(method); }),
                     text(whyNoStaticDh(suiteById(parseSuite("pq1")), method).value()));
    }
};

QTEST_GUILESS_MAIN(KemModelTest)
#include "tst_kem_model.moc"
